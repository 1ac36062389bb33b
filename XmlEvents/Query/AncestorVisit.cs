namespace XmlEvents.Query;

/// <summary>A place where a path may look into its start, or into an ancestor of that.</summary>
/// <param name="Height">How far above the start that element is.</param>
/// <param name="Child">The children that it looks at, or null if it asks for the element's text.</param>
internal readonly record struct AncestorVisit(int Height, PathStep? Child)
{
    /// <summary>All that a path may make. A step that can go down any distance is taken to go the least.</summary>
    public static AncestorVisit[] Of(PathStep[] steps, bool asksForText)
    {
        List<AncestorVisit> visits = [];
        int height = 0;
        int below = 0;
        foreach (PathStep step in steps)
        {
            if (step.Axis == PathAxis.Parent)
            {
                height += below == 0 ? 1 : 0;
                below = Math.Max(below - 1, 0);
                continue;
            }

            if (below == 0)
            {
                visits.Add(new(height, step.Axis == PathAxis.Child ? step : PathStep.Any(PathAxis.Child)));
            }

            below += step.Axis == PathAxis.SelfOrDescendant ? 0 : 1;
        }

        bool goesAnyDistance = steps.Any(step => step.Axis is PathAxis.Descendant or PathAxis.SelfOrDescendant);
        if (asksForText && below == 0 && !goesAnyDistance)
        {
            visits.Add(new(height, null));
        }

        return [.. visits];
    }
}

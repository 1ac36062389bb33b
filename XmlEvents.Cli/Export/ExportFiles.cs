namespace XmlEvents.Cli;

/// <summary>The paths that a run of <c>records</c> writes; null where it writes none.</summary>
internal sealed record ExportPaths(string? Output, string? Rejects, string? Checkpoint);

/// <summary>The outputs of a run of <c>records</c>, and the checkpoint that it resumes.</summary>
internal sealed record ExportFiles(OutputFile Output, OutputFile? Rejects, ResumeFile? Resumed)
{
    public static ExportFiles Add(OutputSet outputs, ExportPaths paths, string settings, bool isLive)
    {
        ResumeFile? resumed = null;
        if (paths.Checkpoint is not null)
        {
            outputs.AddState("--checkpoint", paths.Checkpoint);
            resumed = ResumeFile.Load(paths.Checkpoint, settings);

            // Any other file of this name has failed to load.
            outputs.Recognize(paths.Checkpoint);
        }

        OutputFile AddFile(string flag, string path, FileMark? kept) =>
            paths.Checkpoint is null
                ? outputs.AddReplacing(flag, path, isLive)
                : outputs.AddResumable(flag, path, kept ?? default);

        return new(
            paths.Output is null ? outputs.AddStandard(isLive) : AddFile("--output", paths.Output, resumed?.Output),
            paths.Rejects is null ? null : AddFile("--rejects", paths.Rejects, resumed?.Rejects),
            resumed
        );
    }
}

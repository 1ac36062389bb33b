using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>An open element that a selector has picked, with the fields found so far.</summary>
internal sealed class KeyTarget(KeyScope scope, int depth, ICheckedDocument document)
{
    private readonly SimpleValue[] _values = new SimpleValue[scope.Constraint.Fields.Length];
    private readonly FieldState[] _states = new FieldState[scope.Constraint.Fields.Length];

    // Whether a field has a problem that has been reported.
    private bool _isSpoilt;

    private enum FieldState : byte
    {
        Absent,
        Found,
        Filled,
    }

    public KeyConstraint Constraint => scope.Constraint;

    public int Depth => depth;

    /// <summary>Notes that a field selects a node; false if it is not the first.</summary>
    public bool TryClaim(int field)
    {
        if (_states[field] != FieldState.Absent)
        {
            Refuse(field, "selects more than one value");
            return false;
        }

        _states[field] = FieldState.Found;
        return true;
    }

    /// <summary>Gives a field its value, or null if that is invalid.</summary>
    public void Fill(int field, SimpleValue? value)
    {
        _values[field] = value.GetValueOrDefault();
        _states[field] = FieldState.Filled;
        _isSpoilt |= value is null;
    }

    public void Refuse(int field, string cause)
    {
        if (!_isSpoilt)
        {
            document.Report(
                XmlErrorCode.InvalidKey,
                $"The field {SafeText.Quote(Constraint.Fields[field].Text)} of the constraint '{Constraint.Name}' "
                    + $"{cause}."
            );
        }

        _isSpoilt = true;
    }

    /// <summary>Hands its values to the scope, at the element's end.</summary>
    public void Close()
    {
        int unfilled = Array.FindIndex(_states, state => state != FieldState.Filled);
        if (unfilled >= 0 && Constraint.IsKey)
        {
            Refuse(unfilled, "has no value here, and a key needs one");
        }

        if (unfilled >= 0 || _isSpoilt)
        {
            return;
        }

        var value = new KeySequence(_values);
        if (Constraint.Refers is not null)
        {
            if (scope.Key?.Values.Contains(value) != true)
            {
                scope.References.Add((value, document.Place));
            }
        }
        else if (!scope.Values.Add(value))
        {
            document.Report(
                XmlErrorCode.InvalidKey,
                $"The value {SafeText.Quote(value.ToString())} occurs twice, and the constraint "
                    + $"'{Constraint.Name}' wants it unique."
            );
        }
    }
}

using System.Runtime.InteropServices;
using System.Xml;
using XmlEvents.Parsing.Rows;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>
/// Checks key, keyref and unique (Part 1, 3.11.4). It sees the elements from the outermost that declares one, and its
/// depths count from there.
/// </summary>
internal sealed class KeyCheck(ICheckedDocument document)
{
    private readonly List<NodeName> _path = [];

    // Each of these is in the order of its depths.
    private readonly List<KeyScope> _scopes = [];
    private readonly List<KeyTarget> _targets = [];
    private readonly List<Field> _elementFields = [];

    private readonly List<Field> _attributeFields = [];

    // What the children of the open element at each depth have handed up, by the key's name.
    private readonly Dictionary<int, Dictionary<XmlQualifiedName, KeyTable>> _tables = [];

    // How far any selector and any field reaches. Deep nesting costs nothing for what lies further out.
    private int _selectorReach;
    private int _fieldReach;

    /// <summary>Whether an open element declares a constraint.</summary>
    public bool IsActive => _scopes.Count > 0;

    /// <summary>Whether an attribute could be a field.</summary>
    public bool HasTargets => _targets.Count > 0;

    /// <summary>Whether the innermost open element is a field.</summary>
    public bool WantsText => _elementFields.Count > 0 && _elementFields[^1].Depth == Depth;

    private int Depth => _path.Count;

    public void Reset()
    {
        _path.Clear();
        _scopes.Clear();
        _targets.Clear();
        _elementFields.Clear();
        _tables.Clear();
    }

    public void StartElement(SchemaElement? declaration, ElementType type)
    {
        _path.Add(document.Name);
        if (declaration is { Keys.Length: > 0 })
        {
            OpenScopes(declaration.Keys);
        }

        foreach (KeyScope scope in ScopesInReach())
        {
            if (scope.Constraint.Selector.Selects(Below(scope.Depth)))
            {
                _targets.Add(new(scope, Depth, document));
            }
        }

        foreach (KeyTarget target in TargetsInReach())
        {
            for (int index = 0; index < target.Constraint.Fields.Length; index++)
            {
                if (target.Constraint.Fields[index].Selects(Below(target.Depth)) && target.TryClaim(index))
                {
                    OpenField(new(target, index, Depth), declaration, type);
                }
            }
        }
    }

    /// <summary>Whether an attribute is a field. If so, <see cref="FillAttributeFields"/> must follow.</summary>
    public bool FindAttributeFields(string localName, string namespaceUri)
    {
        _attributeFields.Clear();
        foreach (KeyTarget target in TargetsInReach())
        {
            for (int index = 0; index < target.Constraint.Fields.Length; index++)
            {
                KeyPath path = target.Constraint.Fields[index];
                if (path.Selects(Below(target.Depth), localName, namespaceUri) && target.TryClaim(index))
                {
                    _attributeFields.Add(new(target, index, Depth));
                }
            }
        }

        return _attributeFields.Count > 0;
    }

    /// <param name="value">Null if it is invalid.</param>
    public void FillAttributeFields(SimpleValue? value)
    {
        foreach (Field field in _attributeFields)
        {
            field.Target.Fill(field.Index, value);
        }
    }

    /// <param name="value">The element's, if it was wanted and is valid.</param>
    /// <param name="isNil">Whether it has none.</param>
    public void EndElement(SimpleValue? value, bool isNil)
    {
        for (; WantsText; _elementFields.RemoveAt(_elementFields.Count - 1))
        {
            if (!isNil)
            {
                _elementFields[^1].Target.Fill(_elementFields[^1].Index, value);
            }
        }

        for (; HasTargets && _targets[^1].Depth == Depth; _targets.RemoveAt(_targets.Count - 1))
        {
            _targets[^1].Close();
        }

        if (_scopes[^1].Depth == Depth || _tables.ContainsKey(Depth))
        {
            CloseScopes();
        }

        _path.RemoveAt(Depth - 1);
    }

    private ReadOnlySpan<NodeName> Below(int depth) => CollectionsMarshal.AsSpan(_path)[depth..];

    private ReadOnlySpan<KeyScope> ScopesInReach() => Within(_scopes, _selectorReach, scope => scope.Depth);

    private ReadOnlySpan<KeyTarget> TargetsInReach() => Within(_targets, _fieldReach, target => target.Depth);

    /// <summary>The last items of a list, from so many levels above the innermost element.</summary>
    private ReadOnlySpan<T> Within<T>(List<T> items, int levels, Func<T, int> depthOf)
    {
        int first = items.Count;
        while (first > 0 && Depth - depthOf(items[first - 1]) <= levels)
        {
            first--;
        }

        return CollectionsMarshal.AsSpan(items)[first..];
    }

    private void OpenScopes(KeyConstraint[] constraints)
    {
        int first = _scopes.Count;
        _scopes.AddRange(constraints.Select(constraint => new KeyScope(constraint, Depth)));
        List<KeyScope> opened = _scopes[first..];
        foreach (KeyScope scope in opened)
        {
            scope.Key = opened.Find(key => key.Constraint.Name == scope.Constraint.Refers);
            _selectorReach = Math.Max(_selectorReach, scope.Constraint.Selector.Reach);
            _fieldReach = Math.Max(_fieldReach, scope.Constraint.Fields.Max(field => field.Reach));
        }
    }

    private void OpenField(Field field, SchemaElement? declaration, ElementType type)
    {
        if (type.Simple is null)
        {
            field.Target.Refuse(field.Index, "selects an element that has no simple type");
        }
        else if (field.Target.Constraint.IsKey && declaration is { IsNillable: true })
        {
            field.Target.Refuse(field.Index, "selects a nillable element, which a key may not");
        }
        else
        {
            _elementFields.Add(field);
        }
    }

    private void CloseScopes()
    {
        List<KeyScope> closing = [.. Within(_scopes, 0, scope => scope.Depth)];
        _scopes.RemoveRange(_scopes.Count - closing.Count, closing.Count);
        Dictionary<XmlQualifiedName, HashSet<KeySequence>> keys = KeysInView(closing);
        foreach (KeyScope scope in closing)
        {
            if (scope.Constraint.Refers is { } key)
            {
                ReportLooseReferences(scope, keys.GetValueOrDefault(key));
            }
        }

        foreach ((XmlQualifiedName key, HashSet<KeySequence> values) in keys)
        {
            if (_scopes.Exists(outer => outer.Constraint.Refers == key))
            {
                var ofParent = CollectionsMarshal.GetValueRefOrAddDefault(_tables, Depth - 1, out _) ??= [];
                (CollectionsMarshal.GetValueRefOrAddDefault(ofParent, key, out _) ??= new()).AddChild(values);
            }
        }
    }

    /// <summary>The values of each key of the ending element, and of those inside it.</summary>
    private Dictionary<XmlQualifiedName, HashSet<KeySequence>> KeysInView(List<KeyScope> closing)
    {
        var keys = closing
            .Where(scope => scope.Constraint.Refers is null)
            .ToDictionary(scope => scope.Constraint.Name, scope => scope.Values);
        if (_tables.Remove(Depth, out Dictionary<XmlQualifiedName, KeyTable>? handedUp))
        {
            foreach ((XmlQualifiedName key, KeyTable table) in handedUp)
            {
                keys[key] = table.Close(keys.GetValueOrDefault(key));
            }
        }

        return keys;
    }

    private void ReportLooseReferences(KeyScope scope, HashSet<KeySequence>? key)
    {
        foreach ((KeySequence value, Place place) in scope.References)
        {
            if (key?.Contains(value) != true)
            {
                document.Report(
                    XmlErrorCode.InvalidKey,
                    $"The reference {SafeText.Quote(value.ToString())} matches no value of the key "
                        + $"'{scope.Constraint.Refers}'.",
                    place
                );
            }
        }
    }

    /// <summary>A field of a target, which selects a node at some depth.</summary>
    private readonly record struct Field(KeyTarget Target, int Index, int Depth);
}

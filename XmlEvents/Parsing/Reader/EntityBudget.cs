namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Keeps one scanner's entity expansion in proportion to its input: input earns credit, up to the allowance, and
/// references and attribute defaults spend it. XmlReader's own limits add up over a document, so they would end honest
/// long ones.
/// </summary>
internal sealed class EntityBudget(ScanLimits limits)
{
    private long _credit = limits.EntityAllowance;
    private long _earned;
    private long _spent;

    /// <summary>What may be spent in all, whatever is earned.</summary>
    public long MostSpent { get; init; } = long.MaxValue;

    /// <summary>For reading again what has been paid for.</summary>
    public static EntityBudget Boundless() => new(new() { MaxEntityExpansion = int.MaxValue });

    public void Earn(int bytes)
    {
        long credit = (long)bytes * limits.MaxEntityExpansion;
        _earned = Math.Min(_earned + credit, long.MaxValue / 4);
        _credit = Math.Min(limits.EntityAllowance, _credit + credit);
    }

    /// <exception cref="Fault">There is not so much credit.</exception>
    public void Spend(long characters)
    {
        _credit -= characters;
        _spent += characters;
        if (_credit < 0 || _spent > MostSpent)
        {
            throw limits.TooMuchExpansion();
        }
    }

    /// <summary>Whether it could pay for all that another budget has spent, without earning.</summary>
    public bool Covers(EntityBudget next) => next._spent <= _credit;

    /// <summary>Goes on as if it had earned and spent what another did, which started full and is covered.</summary>
    public void Add(EntityBudget next) => _credit = Math.Min(next._credit, _credit + next._earned - next._spent);

    /// <summary>What the attributes cost that the DTD adds to an element. A great many cost more than their text.</summary>
    public static long CostOfDefaults(long count, long characters) => characters + count * count / 16;

    /// <summary>Earns for some bytes and spends so much; false, with nothing changed, if there is not so much credit.</summary>
    public bool TryPay(int bytes, long characters)
    {
        if (characters > _credit || _spent + characters > MostSpent)
        {
            return false;
        }

        Earn(bytes);
        Spend(characters);
        return true;
    }

    /// <summary>Forgives the debt of a record that was skipped for it, and no more.</summary>
    public void Forgive() => _credit = Math.Max(_credit, 0);
}

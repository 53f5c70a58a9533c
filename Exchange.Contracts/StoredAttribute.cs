namespace Exchange.Contracts;

/// <summary>
/// Gives a record its number in the journal. Numbers and field keys are never changed or reused,
/// and new fields go at the end: see docs/journal.md.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
internal sealed class StoredAttribute(ushort number) : Attribute
{
    public ushort Number { get; } = number;
}

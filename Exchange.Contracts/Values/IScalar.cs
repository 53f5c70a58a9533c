namespace Exchange.Contracts;

/// <summary>A value that is stored as one bare integer.</summary>
internal interface IScalar<TSelf> where TSelf : struct, IScalar<TSelf>
{
    long Raw { get; }

    static abstract TSelf FromRaw(long raw);
}

namespace Exchange.Tests.Support;

/// <summary>Tests of several nodes run alone, since failure detection takes a starved node for a dead one.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;

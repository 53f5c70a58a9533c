using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Exchange.Tests.Support;

/// <summary>Waits for what is bound to happen. The limit only keeps a broken test from hanging, so it is far beyond what a busy machine needs.</summary>
internal static class Wait
{
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);

    public static async Task UntilAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = null) =>
        Assert.True(await PollAsync(condition), $"Waited in vain for {what}");

    public static Task UntilAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = null) =>
        UntilAsync(() => Task.FromResult(condition()), what);

    /// <summary>Waits until the rows are these.</summary>
    public static async Task BecomesAsync(Func<Task<string[]>> read, params string[] expected)
    {
        string[] rows = [];
        await PollAsync(async () => (rows = await read()).SequenceEqual(expected));
        Assert.Equal(string.Join('\n', expected), string.Join('\n', rows));
    }

    private static async Task<bool> PollAsync(Func<Task<bool>> condition)
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(20))
        {
            if (waited.Elapsed > Limit)
                return false;
        }
        return true;
    }
}

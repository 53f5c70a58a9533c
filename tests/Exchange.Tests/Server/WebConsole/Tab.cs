using System.Collections.Concurrent;
using System.Diagnostics;
using PuppeteerSharp;

namespace Exchange.Tests.Server.WebConsole;

/// <summary>The console in a browser tab, used by mouse and keyboard. It notes every error and every request.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(60);

    public Tab(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Request += (_, sent) => Requests.Enqueue(sent.Request);
        page.Console += (_, logged) =>
        {
            if (logged.Message.Type == ConsoleType.Error)
                Errors.Enqueue($"{logged.Message.Text} {logged.Message.Location?.URL}");
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Errors { get; } = new();

    public ConcurrentQueue<IRequest> Requests { get; } = new();

    /// <summary>The text of each element that matches, with one space between its parts.</summary>
    public Task<string[]> TextsAsync(string selector) => Page.EvaluateFunctionAsync<string[]>(
        @"selector => [...document.querySelectorAll(selector)].map(element => element.innerText.replace(/\s+/g, ' ').trim())", selector);

    /// <summary>Waits until the elements that match have exactly these texts.</summary>
    public Task ShowsAsync(string selector, params string[] expected) => UntilAsync(selector, texts => texts.SequenceEqual(expected));

    /// <summary>Waits until an element that matches holds this text.</summary>
    public Task HoldsAsync(string selector, string part = "") => UntilAsync(selector, texts => texts.Any(text => text.Contains(part, StringComparison.Ordinal)));

    public Task LacksAsync(string selector, string part) => UntilAsync(selector, texts => !texts.Any(text => text.Contains(part, StringComparison.Ordinal)));

    public async Task ClickAsync(string selector)
    {
        await HoldsAsync(selector);
        await Page.ClickAsync(selector);
    }

    /// <summary>Types over what a field holds.</summary>
    public async Task TypeAsync(string selector, string text)
    {
        await HoldsAsync(selector);
        await Page.EvaluateFunctionAsync("selector => { const box = document.querySelector(selector); box.focus(); box.select(); }", selector);
        await Page.Keyboard.SendCharacterAsync(text);
    }

    public Task GoAsync(string place) => Page.EvaluateFunctionAsync(
        "place => new Promise(shown => location.hash === place ? shown() : (addEventListener('hashchange', () => shown()), location.hash = place))", $"#/{place}");

    /// <summary>Presses an action's button, confirms it with a reason, and closes the dialog once it has said this.</summary>
    public async Task ActAsync(string button, string result, string reason = "Drill")
    {
        await ClickAsync(button);
        await TypeAsync("dialog [name=reason]", reason);
        await ClickAsync("dialog .primary");
        await HoldsAsync("dialog .result", result);
        await ClickAsync("dialog [type=button]");
        await ShowsAsync("dialog");
    }

    public ValueTask DisposeAsync() => Page.DisposeAsync();

    private async Task UntilAsync(string selector, Func<string[], bool> isDone)
    {
        for (var waited = Stopwatch.StartNew(); await TextsAsync(selector) is var texts && !isDone(texts); await Task.Delay(25))
        {
            if (waited.Elapsed > ReplyTimeout)
                Assert.Fail($"{selector} shows [{string.Join(" | ", texts)}].\n{string.Join('\n', Errors)}\n{(await TextsAsync("body"))[0]}");
        }
    }
}

using Exchange.Node.VenueFiles;

namespace Exchange.Node.TestVenue.Scenarios;

/// <param name="Expected">Null if the step is not checked.</param>
internal sealed record Step(int Line, string Text, Func<ScenarioRunner, Task> Action, List<ScenarioEvent>? Expected = null);

/// <summary>A scenario file, read and checked in full before any of it is played.</summary>
internal sealed record Script(string File, IReadOnlyList<Step> Steps)
{
    public const int MaxLines = 200_000;

    /// <exception cref="CommandException">With every fault in every file.</exception>
    public static IReadOnlyList<Script> ReadAll(IEnumerable<string> files)
    {
        var scripts = new List<Script>();
        var faults = new Faults();
        foreach (string file in files)
        {
            if (TextFile.Read(file, new Place(file), faults) is { } text)
                scripts.Add(Parse(file, text, faults));
        }
        faults.ThrowIfAny();
        return scripts;
    }

    /// <summary>The steps are of no use if there are faults.</summary>
    public static Script Parse(string file, string text, Faults faults)
    {
        var verbs = new Verbs();
        var steps = new List<Step>();
        string[] lines = text.TrimEnd('\n').Split('\n', MaxLines + 1);
        if (lines.Length > MaxLines)
            faults.Add(new Place(file, lines.Length), $"a scenario has at most {MaxLines} lines");
        if (lines.Length > MaxLines || !TextFile.HasShortLines(text, file, faults))
            return new Script(file, steps);
        foreach (var (index, raw) in lines.Index())
        {
            string line = raw.Split('#')[0].Trim();
            try
            {
                if (line.StartsWith('>'))
                {
                    Expect(steps, new Words(line[1..]));
                }
                else if (line.Length > 0)
                {
                    // A step that cannot be read still owns the > lines after it.
                    steps.Add(new Step(index + 1, line, _ => Task.CompletedTask));
                    steps[^1] = steps[^1] with { Action = verbs.Read(new Words(line)) };
                }
            }
            catch (ScriptException fault)
            {
                faults.Add(new Place(file, index + 1), fault.Message);
            }
        }
        return new Script(file, steps);
    }

    private static void Expect(List<Step> steps, Words words)
    {
        if (steps.Count == 0)
            throw new ScriptException("a > line must follow a step");
        bool isNothing = words.Verb == "nothing";
        if (!isNothing && !ScenarioEvent.Kinds.Contains(words.Verb))
            throw new ScriptException($"'{words.Verb}' is not an event; the events are {string.Join(", ", ScenarioEvent.Kinds)}");
        if (steps[^1].Expected is { } earlier && (isNothing || earlier.Count == 0))
            throw new ScriptException("'> nothing' must be a step's only > line");

        var expected = steps[^1].Expected ?? [];
        if (!isNothing)
            expected.Add(new ScenarioEvent(words.Verb, words.AllPairs()));
        words.End();
        steps[^1] = steps[^1] with { Expected = expected };
    }
}

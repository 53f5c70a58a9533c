using System.Globalization;
using System.Text;
using Exchange.Tests.Actors.Sessions.Fix;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.BadInput;

public sealed class FixFuzzTests : FuzzedVenue
{
    // NEW stands for an unused id, OLD for a recent one, and NEXT for a number a little ahead.
    internal static readonly string[] Messages =
    [
        Buy("11=NEW|38=2000|44=9.9|111=1100|59=6|126=20260302-12:00:00|1=C:x|47=A|21=1|15=EUR|453=2|448=7|447=P|452=3|2376=23|448=8|452=12|1724=5|8015=2 4"),
        Buy("11=NEW|38=5|44=10|59=6|432=20260303|22=4|48=FRTEST000016|15=EUR|207=XPAR"),
        Sell("11=NEW|38=7|44=10|59=3"),
        Sell("11=NEW|38=70|44=10|27010=3|110=5"),
        Buy("11=NEW|38=70|44=10|27010=4|59=8"),
        Buy("11=NEW|38=9|40=5"),
        Replace("11=NEW|41=OLD|38=6|44=9.9|453=1|448=7|452=3"),
        Cancel("11=NEW|41=OLD|38=1"),
        CrossTests.Cross("571=NEW|1=C"),
        CrossTests.Cross("571=NEW|828=6|829=2"),
        "35=H|11=OLD|54=1|55=ALPHp",
        "35=q|11=NEW|530=1|55=ALPHp|54=2",
        "35=1|112=x",
        "35=0",
        "35=2|7=1|16=2",
        "35=4|123=Y|36=NEXT",
        "35=3|45=1|58=no",
        "35=j|45=1|372=8|380=0",
    ];

    /// <summary>It ends a connection, whatever state that is in.</summary>
    private const string OtherVersion = "8=FIX.4.4|";

    private static readonly string[] Extras = ["43=Y|122=20260302-09:00:00", "97=Y", "115=X", "50=a|57=b|142=c|128=d", "143=a|144=b|145=c|116=d|129=e", "354=3|355=a|b", "90=1|91=x", "93=1|89=x", "78=1|79=a|80=1"];

    private readonly Fuzzer _fuzzer = new(
        "00010101", "99991231", "00010101-00:00:00", "99991231-23:59:59.999999999", "20260302-23:59:60", "20260230", "Y", "N", "8", "9", "10", "34", "35", "52", "95", "96", "212", "213", "A", "5");

    private int _ids;

    [Fact]
    public async Task A_mutated_message_is_answered_as_the_dictionary_allows_or_ends_the_connection_with_a_cause()
    {
        await StartAsync();
        var a = await Venue.LogOnAsync("A-FIX");
        var answers = new HashSet<string>();

        await Fuzzer.CheckAsync(500, () => Mutated(a.Next++), async frame =>
        {
            a.SendRaw(frame + a.Frame("35=1|112=in step"));
            FixMessage answer;
            do
            {
                answer = await a.ReceiveAsync() ?? throw new IOException("The connection was closed without a Logout.");
                answers.Add($"{answer[35]}{answer[150]}");
                bool isRefusal = answer[35] is "3" or "9" or "j" || (answer[150] == "8" && answer[20] != "3");
                Assert.True(!isRefusal || answer[58] is not null, $"It has no cause: {answer}");

                // The mutation has made a gap, or has garbled the message.
                if (answer[35] == "2")
                    a.SendRaw(OtherVersion);
            }
            while (answer[35] != "5" && answer[112] != "in step");

            if (answer[35] == "5")
            {
                Assert.True(answer[58] is not null || frame.Contains("|35=5|", StringComparison.Ordinal), $"It has no cause: {answer}");
                await a.ExpectClosedAsync();
                a.Next = 1;
                await a.Connect().AskAsync(a.Logon("141=Y"), "35=A");
            }
            a.Received.Clear();
            await AfterInputAsync();
        });

        Assert.Superset(new HashSet<string> { "80", "82", "84", "88", "9", "3", "5", "ARF", "AR8", "r" }, answers);
        await ExpectSoundAsync();
    }

    [Fact]
    public async Task A_mutated_logon_is_accepted_or_refused_with_a_cause()
    {
        await StartAsync();
        var a = Venue.Connect("A-FIX");

        await Fuzzer.CheckAsync(100, () => _fuzzer.Text([$"34=1|52={Now}|98=0|108=30|141=Y|383=4096|384=1|372=D|385=S"], '|'), async fields =>
        {
            a.Connect().SendRaw(RawFix.Seal($"35=A|49=A-FIX|56=EXCHANGE|{InOrder(fields)}|") + OtherVersion);
            var answers = new List<FixMessage>();
            while (await a.ReceiveAsync() is { } answer)
                answers.Add(answer);

            // The dialect has no reply for a number that is too low.
            Assert.True(answers is [.., var last] ? last[35] == "5" && last[58] is not null : !fields.Split('|').Contains("141=Y"), string.Join('\n', answers));
            await AfterInputAsync();
        });
        a.Next = 1;
        await a.Connect().AskAsync(a.Logon("141=Y"), "35=A");

        // The right password comes before any other, and after the header.
        static string InOrder(string fields) =>
            string.Join('|', fields.Split('|').Prepend("554=test-a").OrderBy(field => field.Split('=')[0] is not ("34" or "52")));
    }

    private static string Now => DateTime.UtcNow.ToString("yyyyMMdd-HH:mm:ss.fff", CultureInfo.InvariantCulture);

    private string Mutated(long number)
    {
        string header = $"34={number}|49=A-FIX|52={Now}|56=EXCHANGE";
        string[] parts = _fuzzer.Pick(Messages).Split('|', 2);
        string type = parts[0], body = parts.ElementAtOrDefault(1) ?? "58=x";
        if (_fuzzer.OneIn(6))
            body = $"{_fuzzer.Pick(Extras)}|{body}";
        int kind = _fuzzer.Random.Next(40);
        if (kind == 0)
            type = _fuzzer.Text([type], '|');
        else if (kind < 3)
            header = _fuzzer.Text([header], '|');
        else if (kind > 8)
            body = _fuzzer.Text([body, body, body, _fuzzer.Pick(Messages)], '|');

        string frame = RawFix.Seal($"{type}|{header}|{body}|"
            .Replace("NEW", $"{++_ids}").Replace("OLD", $"{_ids - _fuzzer.Random.Next(10)}").Replace("NEXT", $"{number + 1}"));

        // A frame that says it is longer has to be given as much, or the venue would rightly wait.
        return kind == 3 ? Encoding.Latin1.GetString(_fuzzer.Bytes(Encoding.Latin1.GetBytes(frame))) + new string('x', 8_300) : frame;
    }
}

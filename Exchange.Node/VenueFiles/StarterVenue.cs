using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Exchange.Actors.Journal;

namespace Exchange.Node.VenueFiles;

/// <summary>A small venue to start from. Its companies, firms, codes and figures are all invented.</summary>
internal static class StarterVenue
{
    public const string AtpSession = "YOU-ATP";
    public const string DropCopySession = "YOU-DROP";

    private const string Instruments = """
        id,umtf,description,isin,currency,mic,tick_name,reference_price,adt,type,collar,passive_collar,aod,mac,group
        1,LUNEp,Lunaire Demo SA,FRDEMO000015,EUR,XPAR,ADNT_2000_9000,48.50,60000000,share,10,50,on,on,
        2,KELPl,Kelpwick Demo plc,GBDEMO000020,GBX,XLON,ADNT_9000+,215.40,110000000,share,10,50,on,on,
        3,ZAHNd,Zahnrad Demo AG,DEDEMO000038,EUR,XETR,ADNT_2000_9000,126.20,85000000,share,10,50,on,on,
        4,FIRNz,Firnfeld Demo AG,CHDEMO000044,CHF,XSWX,ADNT_600_2000,312.00,18000000,share,10,50,on,on,
        5,MYRAs,Myrstack Demo AB,SEDEMO000056,SEK,XSTO,ADNT_80_600,87.40,3000000,share,10,50,on,on,
        6,DEMOd,Demo Europe Index ETF,DEDEMO000061,EUR,XETR,ADNT_9000+,25.00,9000000,etf,10,50,on,on,

        """;

    private const string Members = """
        member,name,lei,stp,flow,consideration_limit,suppress_self_clearing,off_tick,contacts,markets
        MAKER1,First Demo Market Making,DEMO00000000MAKER121,on,proprietary,,off,round,Demo Risk Desk,
        MAKER2,Second Demo Market Making,DEMO00000000MAKER218,on,proprietary,,off,round,Demo Risk Desk,
        BROKER1,First Demo Brokers,DEMO0000000BROKER132,off,client,,off,round,Demo Risk Desk,
        BROKER2,Second Demo Brokers,DEMO0000000BROKER229,off,client,,off,round,Demo Risk Desk,
        YOU,Your Demo Firm,DEMO00000000000YOU02,off,client,,off,round,Demo Risk Desk,

        """;

    private const string Rates = """
        currency,per_euro
        GBP,0.85
        CHF,0.95
        SEK,11.00

        """;

    // The built-in calendar applies until the operator adds rows.
    private const string Calendar = "mic,date,open,close,auction_end,type,closed\n";

    // A person trying things out reconnects often, and expects to find their orders still there.
    private static readonly (string Code, string CancelOnDisconnect)[] Firms =
        [("MAKER1", "on"), ("MAKER2", "on"), ("BROKER1", "on"), ("BROKER2", "on"), ("YOU", "off")];

    /// <summary>Writes all the files or none, and never over one that exists.</summary>
    /// <param name="passwordOfSession">Gives the password for a session's name.</param>
    public static void Write(string folder, Func<string, string> passwordOfSession)
    {
        (string Path, string Text, bool Secret)[] files =
        [
            (Path.Combine(folder, InstrumentRow.Layout.File), Instruments, false),
            (Path.Combine(folder, MemberRow.Layout.File), Members, false),
            (Path.Combine(folder, SessionRow.Layout.File), Sessions(passwordOfSession), true),
            (Path.Combine(folder, RateRow.Layout.File), Rates, false),
            (Path.Combine(folder, CalendarRow.Layout.File), Calendar, false),
        ];
        string[] existing = [.. files.Select(file => file.Path).Where(Path.Exists).Select(path => Path.GetFileName(path))];
        if (existing.Length > 0)
            throw CommandException.BadInput($"{folder} already holds {string.Join(", ", existing)}. Nothing was written; choose another folder.");

        var created = new List<string>();
        try
        {
            Directory.CreateDirectory(folder);
            foreach (var (path, text, secret) in files)
            {
                using var file = TextFile.CreateNew(path, secret);
                created.Add(path);
                file.Write(Encoding.UTF8.GetBytes(text));
                DiskSync.Flush(file);
            }
            DiskSync.FlushFolderOf(files[0].Path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            created.ForEach(File.Delete);
            throw CommandException.BadInput($"Cannot write a venue in '{folder}': {failure.Message}");
        }
    }

    private static string Sessions(Func<string, string> passwordOfSession)
    {
        using var text = new StringWriter();
        using var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" });
        WriteRow("session", "member", "protocol", "password", "cancel_on_disconnect", "max_messages_per_second");
        foreach (var (code, cancelOnDisconnect) in Firms)
            WriteRow(code, code, "fix", passwordOfSession(code), cancelOnDisconnect, "");
        WriteRow(AtpSession, "YOU", "atp", passwordOfSession(AtpSession), "on", "");
        WriteRow(DropCopySession, "YOU", "drop-copy", passwordOfSession(DropCopySession), "", "");
        csv.Flush();
        return text.ToString();

        void WriteRow(params string[] cells)
        {
            foreach (string cell in cells)
                csv.WriteField(cell);
            csv.NextRecord();
        }
    }
}

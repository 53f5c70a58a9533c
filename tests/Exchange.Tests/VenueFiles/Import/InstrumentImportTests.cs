using System.Text;
using Exchange.Node;
using Exchange.Node.VenueFiles;
using Exchange.Node.VenueFiles.Import;

namespace Exchange.Tests.VenueFiles.Import;

public sealed class InstrumentImportTests : ImportTest
{
    private const string Xetra = """
        Market:;XETR
        Date Last Update:;02.03.2026
        Instrument Status;Instrument;ISIN;Mnemonic;MIC Code;Instrument Type;Tick Size 1;Upper Price Limit Max;Tick Size 2;Upper Price Limit 2;Settlement Currency;Tick Size Band
        Active;ZAHNRAD AG;DEDEMO000038;ZAHN;XETR;CS;0.001;10;0.01;9999999999.9999;EUR;OWN_1
        Active;DEMO ETC;DEDEMO000061;DEMO;XETR;ETC;0.001;5;0.001;9999999999.9999;EUR;FLAT
        Active;FIRNFELD;CHDEMO000044;FIRN;XETR;CS;0.001;10;0.003;9999999999.9999;EUR;ODD
        Inactive;MYRSTACK;SEDEMO000056;MYRA;XETR;CS;0.5;9999999999.9999;;;EUR;UNUSED

        """;

    [Fact]
    public async Task A_new_folder_gets_the_instruments_and_is_told_what_it_lacks()
    {
        var (exit, output, error) = await ExchangeCli.RunAsync("import", Temp.Write("in.txt", Cboe), "--venue", Folder);

        Assert.Equal((0, ""), (exit, error));
        Assert.Equal(
            """
            id,umtf,description,isin,currency,mic,tick_name,reference_price,adt,type,collar,passive_collar,ric
            1,LUNEp,Société Lunaire,FRDEMO000015,EUR,XPAR,ADNT_2000_9000,48.1250,60000000.01,share,,,
            2,KELPl,Kelpwick plc,GBDEMO000020,GBX,XLON,ADNT_9000+,215.4,,share,,,KELP.L

            """,
            Text("instruments.csv"));
        Assert.Contains("Took 2: 2 added, 0 updated, 0 unchanged.", output);
        Assert.Contains("fx.csv needs a rate for GBP", output);
        Assert.Contains("there is no members.csv", output);
    }

    [Theory]
    [InlineData(Cboe, History)]
    [InlineData(History, Cboe)]
    [InlineData(Xetra, Cboe)]
    public async Task A_starter_venue_stays_valid_and_a_second_import_changes_nothing(string first, string second)
    {
        await ExchangeCli.RunAsync("init", "--venue", Folder);
        await ImportAsync(first);
        Assert.Equal("", Names(await ImportAsync(second), "missing"));
        string[] before = Snapshot();

        Assert.Equal(("", ""), (Names(await ImportAsync(first), "written"), Names(await ImportAsync(second), "written")));
        Assert.Equal(before, Snapshot());
        Assert.Equal(0, (await ExchangeCli.RunAsync("check", "--venue", Folder)).Exit);
    }

    [Fact]
    public async Task Rows_keep_their_ids_and_the_file_its_form_and_the_operators_columns()
    {
        const string Top = "Our list\nDesk;ID;UMTF;Description;ISIN;Currency;MIC;Tick Name;Reference Price;Collar";
        Put("instruments.csv", $"{Top}\n\"a;b\";7;OLDp;Old;FRDEMO000015;EUR;XPAR;FESE1;40;7,5\nc;3;ZAHNd;Z;DEDEMO000038;EUR;XETR;FESE4;1,234;\n");

        var report = await ImportAsync(Cboe.Replace("mifid_5", "mystery"));

        Assert.Equal(("KELPl", "LUNEp"), (Names(report, "added"), Names(report, "updated")));
        Assert.Equal(
            $"""
            {Top};adt;ric;type
            "a;b";7;LUNEp;Société Lunaire;FRDEMO000015;EUR;XPAR;FESE1;48,1250;7,5;60000000,01;;
            c;3;ZAHNd;Z;DEDEMO000038;EUR;XETR;FESE4;1,234;;;;
            ;8;KELPl;Kelpwick plc;GBDEMO000020;GBX;XLON;ADNT_9000+;215,4;;;KELP.L;share

            """,
            Text("instruments.csv"));
    }

    [Fact]
    public async Task An_unknown_table_or_market_gets_a_stated_default_that_can_be_chosen()
    {
        string file = CboeHeader + Lunaire.Replace("XPAR,t,mifid_5", "XNEW,t,mystery") + Kelpwick.Replace("XLON,t,mifid_6", ",t,table2");

        string[] causes = Causes(await ImportAsync(file), "defaulted");

        Assert.Equal(["XNEW ADNT_9000+", "XXXX FESE2"], Understood.Instruments.Select(each => $"{each.Mic} {each.Ticks.Name}"));
        Assert.Contains("the tick table 'mystery' is unknown, so tick_name is ADNT_9000+", causes);
        Assert.Contains("the market XNEW has no calendar, so it trades from 09:00 to 17:30 on every weekday", causes);

        Put("ticks.csv", "name,price,tick\nMystery,0,0.005\n");
        await ImportAsync(file, "--tick-table", "fese1");
        Assert.Equal(["Mystery", "FESE1"], Understood.Instruments.Select(each => each.Ticks.Name));
    }

    [Theory]
    [InlineData("GBDEMO000020", "GBDEMO000021", "isin: 'GBDEMO000021' fails the ISIN check digit")]
    [InlineData(",t,", ",f,", "it is not live")]
    [InlineData("GBDEMO000020,GBX,XLON", "FRDEMO000015,EUR,XPAR", "line 3 has the same ISIN, currency and market")]
    [InlineData("KELPl", "LUNEp", "instrument 1 has this symbol, with ISIN FRDEMO000015")]
    [InlineData("KELPl", "KELPWICKl", "umtf: 'KELPWICKl' is longer than 6 characters")]
    public async Task A_row_that_cannot_be_listed_is_skipped_with_its_line_and_cause(string text, string replacement, string cause)
    {
        var report = await ImportAsync(CboeHeader + Lunaire + Kelpwick.Replace(text, replacement));

        Assert.StartsWith(cause, Assert.Single(Causes(report, "skipped")));
        Assert.Equal((4, "LUNEp"), (report.GetProperty("skipped")[0].GetProperty("line").GetInt32(), Names(report, "added")));
    }

    [Fact]
    public async Task An_LEI_is_checked_where_the_file_has_one()
    {
        var report = await ImportAsync(CboeHeader.Replace("printed_name", "LEI")
            + Lunaire.Replace(",LUNEp\n", ",DEMO00000000000YOU02\n") + Kelpwick.Replace(",KELPl\n", ",DEMO00000000000YOU03\n"));

        Assert.Equal(["lei: 'DEMO00000000000YOU03' fails the LEI check digits"], Causes(report, "skipped"));
    }

    [Fact]
    public async Task A_symbol_can_pass_from_a_later_row_to_an_earlier_and_keeps_its_case()
    {
        await ImportAsync(Cboe);
        await ImportAsync(CboeHeader + Lunaire.Replace("LUNEp", "KELPl") + Kelpwick.Replace("KELPl", "KELPL"));

        Assert.Equal(["1 KELPl", "2 KELPL"], Understood.Instruments.Select(each => $"{each.Id} {each.Umtf}"));
    }

    [Fact]
    public async Task A_formula_is_written_as_text_and_reads_back_the_same()
    {
        string file = Cboe.Replace("Kelpwick plc,KELPl", "\"=SUM(1,2)\",@KELl");
        await ImportAsync(file);

        Assert.Contains("2,'@KELl,\"'=SUM(1,2)\",", Text("instruments.csv"));
        Assert.Equal(("@KELl", "=SUM(1,2)"), (Understood.Instruments[1].Umtf, Understood.Instruments[1].Description));
        Assert.Equal("", Names(await ImportAsync(file), "written"));
    }

    [Fact]
    public async Task A_ladder_is_added_only_if_no_table_equals_it_and_never_changes_one()
    {
        var report = await ImportAsync(Xetra);

        Assert.Equal(["ZAHNd OWN_1 Share", "DEMOd LQB0 Etf", "FIRNd ADNT_9000+ Share"], Understood.Instruments.Select(each => $"{each.Umtf} {each.Ticks.Name} {each.Type}"));
        Assert.Contains("the tick table 'ODD' has a ladder that the venue cannot use, so tick_name is ADNT_9000+", Causes(report, "defaulted"));
        Assert.Equal(["its status is 'Inactive'"], Causes(report, "skipped"));

        await ImportAsync(Xetra.Replace("10;0.01;", "20;0.01;"));
        Assert.Equal("table_id,name,price,tick\n1,OWN_1,0,0.0010\n1,OWN_1,10,0.01\n2,OWN_1_2,0,0.0010\n2,OWN_1_2,20,0.01\n", Text("ticks.csv"));
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("mic,date\nXPAR,2026-01-01", "no header near the top")]
    [InlineData(CboeHeader, "there are no rows")]
    [InlineData(Cboe + "Zahnrad,ZAHNd,DEDEMO000038,EUR,XETR,t,mifid_5,12", "in.txt:5: the row has only 8 of 12 cells; the file may have been cut short")]
    [InlineData(Cboe + "Zahnrad,ZAHNd,DEDEMO000038,EUR,XETR,t,mifid_5,\"1,234\",EQTY,,,ZAHNd", "in.txt:5: column reference_price: '1,234' is ambiguous")]
    [InlineData(CboeHeader + "Zahnrad,ZAHNd,DEDEMO000039,EUR,XETR,t,mifid_5,1,EQTY,,,ZAHNd", "ZAHNd cannot be taken: isin:")]
    public async Task A_bad_file_changes_nothing(string text, string cause)
    {
        await FailsAsync(text, cause);
        await ExchangeCli.RunAsync("init", "--venue", Folder);
        await FailsAsync(text, cause);
    }

    [Theory]
    [InlineData("x", "instruments.csv:2: column id")]
    [InlineData("65535", "there is no id above 65535")]
    public async Task A_venue_file_that_cannot_take_the_rows_is_left_alone(string id, string cause)
    {
        Put("instruments.csv", $"id,umtf,description,isin,currency,mic,adnt\n{id},Ap,A,FRDEMO000015,EUR,XPAR,5");
        await FailsAsync(Xetra, cause);
    }

    [Fact]
    public async Task A_file_that_cannot_be_written_holds_back_the_other()
    {
        await ExchangeCli.RunAsync("init", "--venue", Folder);
        File.SetAttributes(Path.Combine(Folder, "instruments.csv"), FileAttributes.ReadOnly);
        await FailsAsync(Xetra, "instruments.csv is read-only");
        File.SetAttributes(Path.Combine(Folder, "instruments.csv"), FileAttributes.Normal);
    }

    [Fact]
    public void An_edit_made_meanwhile_is_not_overwritten()
    {
        var sheet = new Sheet(Folder, RateRow.Layout, RateRow.Layout.Columns, new Node.VenueFiles.Faults());
        Put("fx.csv", "currency,per_euro\nGBP,0.9\n");
        string[] before = Snapshot();

        Assert.Contains("was changed during the import", Assert.Throws<CommandException>(() => SheetWriter.Save(Folder, [sheet])).Message);
        Assert.Equal(before, Snapshot());
    }

    [Theory]
    [InlineData("utf-16", "\t", "\r\n")]
    [InlineData("latin1", ";", "\r")]
    [InlineData("utf-8", ";", "\n\n")]
    public async Task A_file_saved_by_a_spreadsheet_gives_the_same_venue(string encoding, string delimiter, string lineEnd)
    {
        await ImportAsync(Cboe);
        string saved = $"Symbols\n{Cboe}".Replace(",", delimiter).Replace("48.12500000", "48,125").Replace("215.4", "215,4").Replace("0.01", "0,01").Replace("bats_name", "BATS Name");
        File.WriteAllText(Temp["saved.csv"], saved.Replace("\n", lineEnd), Encoding.GetEncoding(encoding));

        Assert.Equal("LUNEp KELPl", Names(await ImportFileAsync(Temp["saved.csv"]), "unchanged"));
    }
}

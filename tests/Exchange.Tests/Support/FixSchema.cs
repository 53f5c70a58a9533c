using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Exchange.Tests.Support;

/// <summary>docs/FIX42-exchange.xml, applied as a strict member's engine would.</summary>
internal static class FixSchema
{
    private static readonly XElement Root = XElement.Load(Repo.PathOf("docs", "FIX42-exchange.xml"));
    private static readonly Dictionary<int, XElement> Fields = Root.Element("fields").Elements().ToDictionary(field => (int)field.Attribute("number"));
    private static readonly Dictionary<string, int> Tags = Fields.ToDictionary(field => (string)field.Value.Attribute("name"), field => field.Key);
    private static readonly Dictionary<int, bool> Header = RequiredByTag(Root.Element("header"));
    private static readonly Dictionary<string, Dictionary<int, bool>> Bodies =
        Root.Element("messages").Elements().ToDictionary(message => (string)message.Attribute("msgtype"), RequiredByTag);

    public static bool IsHeader(string tag) => int.TryParse(tag, out int number) && Header.ContainsKey(number);

    public static void Validate(FixMessage message)
    {
        var body = Bodies[message[35]];
        var faults = Header.Concat(body).Where(field => field.Value && message[field.Key] is null).Select(field => $"{field.Key} is missing")
            .Concat(message.Fields.SkipLast(1).SkipWhile(field => Header.ContainsKey(field.Tag)).Where(field => !body.ContainsKey(field.Tag)).Select(field => $"{field.Tag} is out of place"))
            .Concat(message.Fields.CountBy(field => field.Tag).Where(count => count.Value > 1).Select(count => $"{count.Key} is repeated"))
            .Concat(message.Fields.Where(field => !Allows(field.Tag, field.Value)).Select(field => $"{field.Tag} has a bad value"));
        if (faults.FirstOrDefault() is { } fault)
            Assert.Fail($"By the dictionary, {fault} in {message}");
    }

    private static bool Allows(int tag, string value) => Fields[tag].HasElements
        ? value.Split(' ').All(part => Fields[tag].Elements().Any(allowed => (string)allowed.Attribute("enum") == part))
        : Regex.IsMatch(value, (string)Fields[tag].Attribute("type") switch
        {
            "INT" => @"^-?\d+\z",
            "PRICE" or "QTY" => @"^-?(\d+\.?\d*|\.\d+)\z",
            "BOOLEAN" => @"^[YN]\z",
            "LOCALMKTDATE" => @"^\d{8}\z",
            "UTCTIMESTAMP" => @"^\d{8}-\d\d:\d\d:\d\d\.\d{6}\z",
            _ => "(?s).",
        });

    private static Dictionary<int, bool> RequiredByTag(XElement part) =>
        part.Descendants().ToDictionary(field => Tags[(string)field.Attribute("name")], field => (string)field.Attribute("required") == "Y");
}

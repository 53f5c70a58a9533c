using QuickFix;
using QuickFix.DataDictionary;
using QuickFix.Fields;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>The data dictionary that members are given, as the gateway applies it.</summary>
internal static class FixDictionary
{
    public const string BeginString = "FIX.4.2";

    public static DataDictionary Shared { get; } = LoadInto(new DataDictionary());

    public static IMessageFactory Messages { get; } = new Factory();

    public static Stream Open() => typeof(FixDictionary).Assembly.GetManifestResourceStream("FIX42-exchange.xml")!;

    private static DataDictionary LoadInto(DataDictionary dictionary)
    {
        using var xml = Open();
        dictionary.Load(xml);

        // Unknown values and fields are checked later, where the answer can be an order reject that names the cause.
        dictionary.AllowUnknownEnumValues = true;
        dictionary.AllowUnknownMessageFields = true;

        // A FIX 4.2 message that we do not take gets a business reject. Only one that does not exist gets a session reject.
        foreach (char type in "6789BCEJKLMNPQRSTVWXYZabcdefghiklmr")
            dictionary.Messages[type.ToString()] = new DDMap();
        dictionary.Messages["AR"] = new DDMap();
        return dictionary;
    }

    /// <summary>A tag as a member's engineer knows it, such as "Price (44)".</summary>
    public static string Name(int tag) => Shared.FieldsByTag.TryGetValue(tag, out var field) ? $"{field.Name} ({tag})" : $"tag {tag}";

    // QuickFIX/n's own factory fails on a repeating group unless its generated classes are loaded.
    private sealed class Factory : IMessageFactory
    {
        public ICollection<string> GetSupportedBeginStrings() => [BeginString];

        public Message Create(string beginString, string msgType)
        {
            var message = new Message();
            message.Header.SetField(new MsgType(msgType));
            return message;
        }

        public Message Create(string beginString, ApplVerID applVerId, string msgType) => Create(beginString, msgType);

        public Group? Create(string beginString, string msgType, int groupCounterTag) => null;
    }
}

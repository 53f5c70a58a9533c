using System.Buffers.Binary;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using MessagePack;

namespace Exchange.Actors.Hosting;

/// <summary>
/// A number that differs between two programs whenever the shape of any message or stored record does. Hyperion has no tolerance
/// for that: it would silently move values from one field to another. The names and namespaces of our types play no part.
/// </summary>
internal static class WireVersion
{
    public static int Of(VenueSettings settings)
    {
        var (compId, mic, aodMic) = settings.Identity;
        string text = string.Join('\n', Describe(WireTypes.All), ShardRouter.BookShards, settings.WireRevision, compId, mic, aodMic);
        return BinaryPrimitives.ReadInt32LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(text))) & int.MaxValue;
    }

    /// <summary>The shapes of these types, in which they name each other by their places in the list.</summary>
    public static string Describe(IReadOnlyList<Type> types)
    {
        var places = types.Index().ToDictionary(each => each.Item, each => each.Index);
        string Refer(Type type) => places.TryGetValue(type, out int place) ? $"#{place}"
            : Nullable.GetUnderlyingType(type) is { } value ? $"{Refer(value)}?"
            : type.ToString();
        IEnumerable<string> Parts(Type type) => type.IsArray ? [$"[{Refer(type.GetElementType()!)}]"]
            : type.IsEnum ? Enum.GetValues(type).Cast<Enum>().Select(value => $"{value}={value:D}").Append(Refer(Enum.GetUnderlyingType(type)))
            : WireTypes.FieldsOf(type).Select(field => $"{field.Name}:{Refer(field.FieldType)}").Concat(
                from property in type.GetProperties()
                let key = property.GetCustomAttribute<KeyAttribute>()
                where key is not null
                orderby key.IntKey
                select $"{property.Name}@{key.IntKey}");
        return string.Join('\n', types.Select(type => $"{type.GetCustomAttribute<StoredAttribute>()?.Number} {string.Join(' ', Parts(type))}"));
    }
}

using System.Buffers.Binary;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using Akka.Configuration;
using MessagePack;

namespace Exchange.Actors.Hosting;

/// <summary>
/// A number that differs between two programs whenever any message or stored record does. Hyperion has no tolerance for that:
/// it would silently move values from one field to another.
/// </summary>
internal static class WireVersion
{
    private static readonly string Shapes = string.Join('\n', AllowListedHyperion.OwnTypes.Select(Describe).Order(StringComparer.Ordinal));

    /// <param name="settings">The <c>exchange</c> section, for what all nodes must agree on.</param>
    public static int Of(Config settings)
    {
        string[] agreed = ["cluster.wire-revision", "comp-id", "mic", "aod-mic"];
        string text = string.Join('\n', [Shapes, $"{ShardRouter.BookShards}", .. agreed.Select(name => settings.GetString(name))]);
        return BinaryPrimitives.ReadInt32LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(text))) & int.MaxValue;
    }

    private static string Describe(Type type)
    {
        var parts = type.IsEnum
            ? Enum.GetValues(type).Cast<Enum>().Select(value => $"{value}={value:D}")
            : type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Select(field => $"{field.Name}:{field.FieldType}")
                .Concat(type.GetProperties().Select(property => $"{property.Name}@{property.GetCustomAttribute<KeyAttribute>()?.IntKey}"));
        return $"{type.FullName}#{type.GetCustomAttribute<StoredAttribute>()?.Number} {string.Join(' ', parts.Order(StringComparer.Ordinal))}";
    }
}

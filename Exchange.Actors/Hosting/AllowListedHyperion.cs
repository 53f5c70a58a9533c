using System.Collections.Frozen;
using Akka.Actor;
using Akka.Serialization;
using Hyperion;

namespace Exchange.Actors.Hosting;

/// <summary>Hyperion, able to build nothing but our own message types and a few plain values. Its settings have no working way to say so.</summary>
internal sealed class AllowListedHyperion(ExtendedActorSystem system)
    : HyperionSerializer(system, HyperionSerializerSettings.Default.WithTypeFilter(new OurTypes()))
{
    /// <summary>Our messages are all records and enums; classes that do things are not.</summary>
    public static IEnumerable<Type> OwnTypes => new[] { typeof(OurTypes).Assembly, typeof(Price).Assembly }
        .SelectMany(assembly => assembly.GetTypes())
        .Where(type => !type.IsNested && (type.IsEnum || type.GetMethod("op_Equality") is not null));

    private sealed class OurTypes : ITypeFilter
    {
        private static readonly FrozenSet<string> Allowed = OwnTypes
            .Concat([typeof(byte), typeof(string), typeof(DateOnly), typeof(TimeOnly), typeof(ushort), typeof(uint), typeof(int), typeof(long), typeof(decimal)])
            .Select(type => type.FullName!)
            .ToFrozenSet();

        // A name comes with or without its assembly, and may be that of an array or a nullable.
        public bool IsAllowed(string typeName)
        {
            const string Nullable = "System.Nullable`1[[";
            var name = typeName.AsSpan(typeName.StartsWith(Nullable, StringComparison.Ordinal) ? Nullable.Length : 0);
            if (name.IndexOf(',') is >= 0 and var comma)
                name = name[..comma];
            while (name.EndsWith("[]"))
                name = name[..^2];
            return Allowed.Contains(name.ToString());
        }
    }
}

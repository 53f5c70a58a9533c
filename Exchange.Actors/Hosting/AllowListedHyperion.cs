using System.Collections.Frozen;
using Akka.Actor;
using Hyperion;

namespace Exchange.Actors.Hosting;

/// <summary>Hyperion, able to build nothing but the <see cref="WireTypes"/> and a few plain values. Akka's own adapter has no way to say so.</summary>
internal sealed class AllowListedHyperion(ExtendedActorSystem system) : Akka.Serialization.Serializer(system)
{
    private static readonly Lazy<Serializer> Shared = new(() => new Serializer(SerializerOptions.Default
        .WithPreserveObjectReferences(true).WithKnownTypes(WireTypes.All).WithSerializerFactory([new WireTypeSerializers()])
        .WithTypeFilter(new AllowedTypes())));

    /// <summary>The number that Akka keeps for Hyperion.</summary>
    public override int Identifier => -5;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj)
    {
        using var stream = new MemoryStream();
        Shared.Value.Serialize(obj, stream);
        return stream.ToArray();
    }

    public override object FromBinary(byte[] bytes, Type type) => Shared.Value.Deserialize(new MemoryStream(bytes));

    private sealed class AllowedTypes : ITypeFilter
    {
        private static readonly FrozenSet<string> Allowed =
            new[] { typeof(object), typeof(byte), typeof(string), typeof(DateOnly), typeof(TimeOnly), typeof(ushort), typeof(uint), typeof(int), typeof(long), typeof(decimal) }
                .Concat(WireTypes.All).Select(type => type.FullName!).ToFrozenSet();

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

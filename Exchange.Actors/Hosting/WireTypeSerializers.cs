using System.Collections.Concurrent;
using Hyperion;
using Hyperion.SerializerFactories;
using Hyperion.ValueSerializers;

namespace Exchange.Actors.Hosting;

/// <summary>
/// Has Hyperion write each of the <see cref="WireTypes"/> under its number. Left to itself, it would write the names of array types,
/// and compile the code for every known type before the first message, which takes seconds.
/// </summary>
internal sealed class WireTypeSerializers : ValueSerializerFactory
{
    private readonly Dictionary<Type, int> _numbers = WireTypes.All.Index().ToDictionary(each => each.Item, each => each.Index);

    public override bool CanSerialize(Serializer serializer, Type type) => _numbers.ContainsKey(type);

    public override bool CanDeserialize(Serializer serializer, Type type) => _numbers.ContainsKey(type);

    public override ValueSerializer BuildSerializer(Serializer serializer, Type type, ConcurrentDictionary<Type, ValueSerializer> typeMapping) =>
        typeMapping.GetOrAdd(type, new Numbered(serializer, type, _numbers[type]));

    private sealed class Numbered(Serializer serializer, Type type, int number) : ValueSerializer
    {
        private readonly byte[] _manifest = [ObjectSerializer.ManifestIndex, (byte)number, (byte)(number >> 8)];

        // An array's items travel as those of an object[].
        private readonly Lazy<ValueSerializer> _content = new(() =>
        {
            if (type.IsArray)
                return serializer.GetSerializerByType(typeof(object[]));
            var fields = new ObjectSerializer(type);
            serializer.CodeGenerator.BuildSerializer(serializer, fields);
            return fields;
        });

        public override Type GetElementType() => type;

        public override void WriteManifest(Stream stream, SerializerSession session) => stream.Write(_manifest);

        public override void WriteValue(Stream stream, object value, SerializerSession session) =>
            _content.Value.WriteValue(stream, value is Array items ? Copy(items, typeof(object[])) : value, session);

        public override object ReadValue(Stream stream, DeserializerSession session) =>
            _content.Value.ReadValue(stream, session) is var value && value is Array items ? Copy(items, type) : value;

        private static Array Copy(Array items, Type arrayType)
        {
            var copy = Array.CreateInstanceFromArrayType(arrayType, items.Length);
            Array.Copy(items, copy, items.Length);
            return copy;
        }
    }
}

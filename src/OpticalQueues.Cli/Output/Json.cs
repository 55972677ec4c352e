using System.Globalization;
using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace OpticalQueues.Cli;

/// <summary>The pieces of what <c>--json</c> prints.</summary>
internal static class Json
{
    private const long LargestExactDouble = 1L << 53;

    // The output is not HTML, so quotes and accents stay readable.
    private static readonly JsonSerializerOptions Style = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>A number up to 2^53, and a string above, where readers that parse numbers as doubles would round it.</summary>
    public static JsonNode Integer(BigInteger value) => BigInteger.Abs(value) <= LargestExactDouble
        ? JsonValue.Create((long)value)
        : JsonValue.Create(value.ToString(CultureInfo.InvariantCulture));

    public static JsonArray Integers<T>(IEnumerable<T> values)
        where T : IBinaryInteger<T> => Array(values, value => Integer(BigInteger.CreateChecked(value)));

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> toJson) => new([.. items.Select(toJson)]);

    public static string Format(JsonNode json) => json.ToJsonString(Style);
}

using System.Text.RegularExpressions;
using OpticalQueues.Devices.Links;

namespace OpticalQueues.Devices.Polatis;

/// <summary>SCPI's way to write connections: <c>(@1,2),(@17,19)</c> joins 1 to 17 and 2 to 19.</summary>
internal sealed partial record ChannelLists(int[] Inputs, int[] Outputs)
{
    public static ChannelLists Of(IReadOnlyCollection<KeyValuePair<int, int>> pairs) =>
        new([.. pairs.Select(pair => pair.Key)], [.. pairs.Select(pair => pair.Value)]);

    public static ChannelLists? Parse(string text) =>
        Shape().Match(text) is { Success: true } match
        && WireNumbers.List(match.Groups[1].Value) is { } inputs
        && WireNumbers.List(match.Groups[2].Value) is { } outputs
            ? new ChannelLists(inputs, outputs)
            : null;

    public override string ToString() => $"(@{string.Join(',', Inputs)}),(@{string.Join(',', Outputs)})";

    [GeneratedRegex(@"\A *\(@([^()]*)\) *, *\(@([^()]*)\) *\z")]
    private static partial Regex Shape();
}

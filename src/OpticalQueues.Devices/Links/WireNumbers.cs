using System.Globalization;

namespace OpticalQueues.Devices.Links;

/// <summary>Reads the plain numbers of the devices' protocols. Anything else, a sign or a stray byte included, is null.</summary>
internal static class WireNumbers
{
    /// <summary>Numbers split by commas, with or without spaces. Blank text is an empty list.</summary>
    public static int[]? List(string text)
    {
        string[] fields = text.AsSpan().Trim(' ').IsEmpty ? [] : text.Split(',');
        int[] numbers = [.. fields.Select(Whole).OfType<int>()];
        return numbers.Length == fields.Length ? numbers : null;
    }

    // TryParse alone would let trailing NULs through, which is just what a broken line produces.
    public static int? Whole(string text) =>
        text.Trim(' ') is var digits && digits.All(char.IsAsciiDigit) && int.TryParse(digits, CultureInfo.InvariantCulture, out int value)
            ? value
            : null;

    public static uint? Hex(string text) =>
        text.All(char.IsAsciiHexDigit) && uint.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint value)
            ? value
            : null;
}

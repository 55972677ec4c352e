using System.Globalization;
using System.Text;

namespace OpticalQueues.Devices.Links;

/// <summary>A device's bytes as printable ASCII, so that line noise cannot upset a terminal or forge a log line.</summary>
internal static class WireText
{
    private const int LongestQuote = 80;
    private const int ShortestRun = 16;

    public static string Quote(string line) =>
        $"'{Escape(line[..Math.Min(line.Length, LongestQuote)])}{(line.Length > LongestQuote ? "..." : "")}'";

    public static string Escape(string line) => Escape(Encoding.Latin1.GetBytes(line));

    public static string Escape(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length);
        foreach (byte value in bytes)
        {
            _ = value switch
            {
                (byte)'\r' => text.Append(@"\r"),
                (byte)'\n' => text.Append(@"\n"),
                (byte)'\\' => text.Append(@"\\"),
                >= 0x20 and < 0x7F => text.Append((char)value),
                _ => text.Append(CultureInfo.InvariantCulture, $@"\x{value:x2}"),
            };
        }

        return text.ToString();
    }

    /// <summary>One read or write for the byte log. Padding is counted, not spelled out.</summary>
    public static string ForLog(char direction, ReadOnlySpan<byte> bytes) =>
        bytes.Length >= ShortestRun && !bytes.ContainsAnyExcept(bytes[0])
            ? $"{direction}{bytes.Length}x {Escape(bytes[..1])}"
            : $"{direction} {Escape(bytes)}";
}

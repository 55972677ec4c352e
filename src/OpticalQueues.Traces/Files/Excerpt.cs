namespace OpticalQueues.Traces;

/// <summary>Shows a piece of a user's file in a message.</summary>
internal static class Excerpt
{
    private const int MaxLength = 60;

    /// <summary>The text in quotes, shortened, and without the control characters that a terminal would obey.</summary>
    public static string Of(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        IEnumerable<char> shown = text[..Math.Min(text.Length, MaxLength)].ToArray()
            .Select(c => char.IsWhiteSpace(c) ? ' ' : char.IsControl(c) || char.IsSurrogate(c) ? '?' : c);
        return $"'{string.Concat(shown)}{(text.Length > MaxLength ? "..." : "")}'";
    }
}

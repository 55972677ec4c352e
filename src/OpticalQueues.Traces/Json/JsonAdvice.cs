using OpticalQueues.Design;

namespace OpticalQueues.Traces;

/// <summary>Turns a JSON syntax error into its likely cause and fix.</summary>
internal static class JsonAdvice
{
    /// <param name="before">The text up to the error.</param>
    /// <param name="after">The text from the error on.</param>
    public static string For(string before, string after)
    {
        string line = before[(before.LastIndexOf('\n') + 1)..] + after.Split('\n', 2)[0];
        if (line.AsSpan().ContainsAny("“”„‘’"))
        {
            return "this line has curly quotes, as a word processor makes them. Use straight ones: \".";
        }

        if (string.IsNullOrWhiteSpace(after))
        {
            return "the file ends before its JSON object is complete. Check that each {, [ and \" is closed.";
        }

        char previous = before.AsSpan().TrimEnd() is [.., char last] ? last : ' ';
        return after[0] switch
        {
            _ when previous == '\\' => @"a backslash starts an escape in JSON. Write it twice: \\.",
            '\'' => "JSON does not take single quotes. Use double ones: \".",
            '#' => "JSON does not take # comments. Start a comment with //.",
            '\n' => "a text is still open at the end of the line. Close it with \".",
            '"' when previous is '"' or '}' or ']' || char.IsAsciiLetterOrDigit(previous) =>
                "a comma or a colon is missing before this text. Add it.",
            >= '0' and <= '9' when before.AsSpan() is [.., >= '0' and <= '9', ','] =>
                "a number has a comma in it. Write it with a decimal point, and no thousands separator.",
            _ => $"JSON does not allow {UserText.Quote(FirstWord(after))} here. Put keys and texts in double quotes, "
                + "with commas between items, and check the brackets.",
        };
    }

    private static string FirstWord(string text) => text[..Math.Max(1, text.TakeWhile(char.IsLetter).Count())];
}

using System.Text.Json.Nodes;
using Spectre.Console;

namespace OpticalQueues.Cli;

/// <summary>
/// The three standard streams. Results go to <see cref="Out"/>; notes, logs and progress to <see cref="Error"/>.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error, Stream input, bool errorIsTerminal = false)
{
    public TextWriter Out { get; } = output;

    public TextWriter Error { get; } = error;

    public Stream Input { get; } = input;

    /// <summary>Whether a person is watching, so that a progress bar is welcome.</summary>
    public bool ErrorIsTerminal { get; } = errorIsTerminal;

    public static Terminal OfProcess() =>
        new(Console.Out, Console.Error, Console.OpenStandardInput(), !Console.IsErrorRedirected);

    /// <summary>The text with a stand-in for each character that a terminal would obey. Line breaks stay.</summary>
    public static string Printable(string text) =>
        string.Concat(text.ReplaceLineEndings("\n").Select(c => char.IsControl(c) && c != '\n' ? '\ufffd' : c));

    /// <summary>A console on standard error, for progress bars.</summary>
    public IAnsiConsole CreateErrorConsole() => AnsiConsole.Create(new()
    {
        Out = new AnsiConsoleOutput(Error),
        Ansi = ErrorIsTerminal ? AnsiSupport.Detect : AnsiSupport.No,
        Interactive = ErrorIsTerminal ? InteractionSupport.Yes : InteractionSupport.No,
    });

    /// <summary>Prints the object on one line, so that a script can read it while the command goes on.</summary>
    public void Print(JsonObject json) => WriteLine(Json.Format(json));

    public void Print(TextTable table) => WriteLine(table.ToString());

    public void Print(string line = "") => WriteLine(Printable(line));

    public void Warn(string message) => Error.WriteLine($"optq: {Printable(message)}");

    private void WriteLine(string text)
    {
        Out.WriteLine(text);
        Out.Flush();
    }
}

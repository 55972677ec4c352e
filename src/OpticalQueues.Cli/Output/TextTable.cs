using System.Globalization;
using Spectre.Console;

namespace OpticalQueues.Cli;

/// <summary>
/// A table for people. A cell is never cut or wrapped, since half a number looks like a whole one, and is never read as markup.
/// A heading that starts with <c>&gt;</c> makes its column right-aligned.
/// </summary>
internal sealed class TextTable
{
    private readonly Table _table = new Table().Border(TableBorder.None);

    public TextTable(params IEnumerable<string> headings)
    {
        foreach (string heading in headings)
        {
            _table.AddColumn(new TableColumn(new Text(heading.TrimStart('>')))
            {
                Alignment = heading.StartsWith('>') ? Justify.Right : Justify.Left,
                NoWrap = true,
                Padding = new(0, 0, 2, 0),
            });
        }
    }

    /// <summary>Adds a row. Null is an empty cell.</summary>
    public TextTable Add(params IEnumerable<object?> cells)
    {
        _table.AddRow(
            cells.Select(cell => new Text(Terminal.Printable(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""))));
        return this;
    }

    public override string ToString()
    {
        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,

            // These would turn colours back on under some CI servers.
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = 100_000_000;
        console.Write(_table);
        return string.Join(Environment.NewLine, text.ToString().TrimEnd().Split('\n').Select(line => line.TrimEnd()));
    }
}

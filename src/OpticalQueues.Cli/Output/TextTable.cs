using System.Globalization;
using System.Text;
using Spectre.Console;

namespace OpticalQueues.Cli;

/// <summary>
/// A table for people. A cell is never cut or wrapped, since half a number looks like a whole one, and is never read as markup.
/// A heading that starts with <c>&gt;</c> makes its column right-aligned.
/// </summary>
/// <remarks>Spectre's own table needs about a second to lay out the delays of 1,024 fibers.</remarks>
internal sealed class TextTable
{
    private readonly bool[] _rightAligned;
    private readonly List<string[]> _rows = [];

    public TextTable(params IEnumerable<string> headings)
    {
        _rightAligned = [.. headings.Select(heading => heading.StartsWith('>'))];
        Add(headings.Select(heading => heading.TrimStart('>')));
    }

    /// <summary>Adds a row. Null is an empty cell, and so is each that is left off the end.</summary>
    public TextTable Add(params IEnumerable<object?> cells)
    {
        _rows.Add([.. cells.Select(cell => Terminal.Printable(string.Create(CultureInfo.InvariantCulture, $"{cell}")))]);
        return this;
    }

    public override string ToString()
    {
        int[] widths = [.. _rightAligned.Select((_, column) => _rows.Max(row => WidthOf(row.ElementAtOrDefault(column) ?? "")))];
        return string.Join(Environment.NewLine, _rows.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd()));

        string Pad(string cell, int column)
        {
            string padding = new(' ', widths[column] - WidthOf(cell));
            return (_rightAligned[column] ? padding + cell : cell + padding).Replace('\n', ' ');
        }
    }

    // Some scripts take two columns for a letter, and accents take none.
    private static int WidthOf(string cell) => Ascii.IsValid(cell) ? cell.Length : cell.GetCellWidth();
}

using OpticalQueues.Design;

namespace OpticalQueues.Traces;

/// <summary>What the top of a table says about its rows.</summary>
/// <param name="Separator">What stands between cells.</param>
/// <param name="Names">The columns, from the header or else in the documented order.</param>
/// <param name="Line">The header's line, or null if there is none.</param>
/// <param name="LinesAbove">The number of lines before the rows begin.</param>
internal sealed record Heading(char Separator, IReadOnlyList<ColumnName> Names, int? Line, int LinesAbove)
{
    /// <summary>The names for a message.</summary>
    public string Listed => string.Join(", ", Names.Take(8).Select(name => UserText.Quote(name.Text)));

    public bool Has(Column column) => Names.Any(name => name.Column == column);

    /// <summary>Whether a line has a number where the slot or the time belongs.</summary>
    public bool IsRow(string line) => Names.Zip(LineSyntax.Cells(line, Separator))
        .Any(pair => pair.First.Column is Column.Slot or Column.Time && Numeral.TryParse(pair.Second, out _));

    /// <summary>Whether a line is a row with a cell for every column.</summary>
    public bool Fits(string line) => IsRow(line) && LineSyntax.Cells(line, Separator).Length == Names.Count;

    /// <summary>Takes in the row of units that instruments put under the names, or gives null if the line is not one.</summary>
    public Heading? WithUnits(string line, int number)
    {
        string[] units = LineSyntax.Cells(line, Separator);
        ColumnName[] names =
            [.. Names.Select((name, index) => name.WithUnit(units.ElementAtOrDefault(index) ?? "")).OfType<ColumnName>()];
        return names.Length == Names.Count && !line.Any(char.IsDigit) ? this with { Names = names, LinesAbove = number } : null;
    }
}

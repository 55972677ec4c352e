using OpticalQueues.Design;

namespace OpticalQueues.Traces;

/// <summary>What the top of a table says about its rows.</summary>
/// <param name="Separator">What stands between cells.</param>
/// <param name="Names">The columns, from the header or else in the documented order.</param>
/// <param name="Line">The header's line, or null if there is none.</param>
/// <param name="LinesAbove">The number of lines before the rows begin.</param>
internal sealed record Heading(char Separator, IReadOnlyList<ColumnName> Names, int? Line, int LinesAbove)
{
    public bool Has(Column column) => Names.Any(name => name.Column == column);

    /// <summary>The names for a message.</summary>
    public string Listed => string.Join(", ", Names.Take(8).Select(name => UserText.Quote(name.Text)));
}

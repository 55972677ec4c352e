using OpticalQueues.Design;

namespace OpticalQueues.Traces;

/// <summary>Finds the header among the titles and comments at the top of a table, or finds that there is none.</summary>
internal sealed class HeadingFinder
{
    private const int MaxLines = 200;

    private readonly FileContent _content;
    private readonly Column[] _documented;
    private readonly char? _declared;
    private readonly List<Line> _lines;

    /// <param name="content">The file.</param>
    /// <param name="top">Its first lines.</param>
    /// <param name="documented">The columns of a file with no header.</param>
    public HeadingFinder(FileContent content, List<string> top, Column[] documented)
    {
        (_content, _documented) = (content, documented);

        // Excel takes its separator from a first line such as "sep=;".
        if (top is [string first, ..] && first.Trim('"').ToLowerInvariant() is ['s', 'e', 'p', '=', char mark, ..])
        {
            _declared = LineSyntax.Separators.Contains(mark)
                ? mark
                : throw content.Refuse(1, "this separator is not known. Use commas, semicolons, tabs or spaces.");
        }

        List<Line> lines = [.. top.Select((text, index) => new Line(index + 1, text, LineSyntax.IsComment(text)))
            .Skip(_declared is null ? 0 : 1)
            .Where(line => !LineSyntax.IsBlank(line.Text))];

        // Of a block of comments, only the last few can be a header.
        _lines = [.. lines.Where((line, index) => lines.Skip(index).Take(4).Any(near => !near.IsComment) || index >= lines.Count - 4)
            .Take(MaxLines)];
    }

    private string Example => string.Join(',', _documented).ToLowerInvariant();

    public Heading Find(ICollection<string> warnings)
    {
        if (_lines.FirstOrDefault(line => !line.IsComment && line.Text.Contains('\0')) is { } binary
            && !LineSyntax.StartsWithNumber(binary.Text))
        {
            throw _content.Refuse("this is not a text file, or its encoding is not known. Save it as CSV in UTF-8.");
        }

        Line? firstRow = _lines.Find(line => !line.IsComment && LineSyntax.StartsWithNumber(line.Text));
        Heading? best = _lines
            .Where(line => !line.IsComment || firstRow is null || line.Number < firstRow.Number)
            .SelectMany(line => (_declared?.ToString() ?? LineSyntax.Separators).Select(separator => AsHeader(line, separator)))
            .Where(candidate => candidate.Heading is not null)
            .DefaultIfEmpty()
            .MaxBy(candidate => candidate.Score).Heading;
        if (best is null)
        {
            return WithoutHeader(firstRow, warnings);
        }

        if (_lines.Find(line => line.Number < best.Line && !line.IsComment && IsRow(line, best)) is { } stray)
        {
            throw _content.Refuse(stray.Number, $"this row stands above the header on line {best.Line}. Move the header to the top.");
        }

        return WithUnits(best);
    }

    private static bool IsRow(Line line, Heading heading) =>
        LineSyntax.Cells(line.Text, heading.Separator) is var cells
        && heading.Names.Zip(cells).Where(pair => pair.First.Column is Column.Slot or Column.Time)
            .Any(pair => Numeral.TryParse(pair.Second, out _));

    private static int Known(IEnumerable<ColumnName> names) =>
        names.Select(name => name.Column).Distinct().Count(column => column is > Column.Other and <= Column.To);

    private static ColumnName[] Names(string text, char separator) => [.. LineSyntax.Cells(text, separator).Select(ColumnName.Parse)];

    private Line? After(int number) => _lines.Find(line => line.Number > number && !line.IsComment);

    private char SeparatorOf(Line row, char otherwise) => _declared ?? LineSyntax.SeparatorOf(row.Text) ?? otherwise;

    private (Heading? Heading, int Score) AsHeader(Line line, char separator)
    {
        ColumnName[] names = Names(line.IsComment ? line.Text.TrimStart().TrimStart('#', '%', '/') : line.Text, separator);
        int known = Known(names);
        if (!names.Any(name => name.Column is Column.Slot or Column.Time)
            || (known < 2 && names.Any(name => LineSyntax.StartsWithNumber(name.Text))))
        {
            return default;
        }

        // A lone name says nothing of separators, and a comma under it is a decimal mark.
        var heading = new Heading(names.Length == 1 ? '\t' : separator, names, line.Number, line.Number);
        Line? next = After(line.Number);
        if (line.IsComment || separator == LineSyntax.Spaces)
        {
            // A sentence may hold the word "slot". It is a header only if the row below agrees.
            heading = next is null || names.Length == 1 ? heading : heading with { Separator = SeparatorOf(next, separator) };
            bool alike = heading.Separator == separator || (heading.Separator == '\t' && separator == LineSyntax.Spaces);
            bool fits = next is not null && IsRow(next, heading) && (alike || known > 1)
                && LineSyntax.Cells(next.Text, heading.Separator).Length == names.Length;
            bool plain = known == names.Length && (!line.IsComment || next is null || LineSyntax.StartsWithNumber(next.Text));
            if (!fits && !plain)
            {
                return default;
            }
        }

        bool rowFollows = next is not null && IsRow(next, heading);
        return (heading, (4 * Math.Min(known, 2)) + (rowFollows ? 2 : 0) + (line.IsComment ? 0 : 1));
    }

    // Instruments often put a row of units under the names.
    private Heading WithUnits(Heading heading)
    {
        if (After(heading.LinesAbove) is not { } next)
        {
            return heading;
        }

        string[] units = LineSyntax.Cells(next.Text, heading.Separator);
        ColumnName?[] names = [.. heading.Names.Select((name, index) => WithUnit(name, units.ElementAtOrDefault(index) ?? ""))];
        bool isUnits = !next.Text.Any(char.IsDigit) && names.All(name => name is not null);
        return isUnits ? heading with { Names = names!, LinesAbove = next.Number } : heading;
    }

    private static ColumnName? WithUnit(ColumnName name, string unit) => name.Column switch
    {
        Column.Time when ColumnName.UnitOf(unit) is { } power => (name.Unit ?? power) == power ? name with { Unit = power } : null,
        Column.Other or Column.TimeInOtherUnit or Column.DelayAsTime => name,
        _ => ColumnName.Letters(unit) == "" || (name.Column != Column.Time && ColumnName.Letters(unit) is "slot" or "slots") ? name : null,
    };

    private Heading WithoutHeader(Line? firstRow, ICollection<string> warnings)
    {
        List<Line> titles = _lines.FindAll(line => !line.IsComment && (firstRow is null || line.Number < firstRow.Number));
        if (firstRow is null)
        {
            throw titles is [Line first, ..]
                ? NoHeader(titles.Find(NamesColumns) ?? first)
                : _content.Refuse($"the file is empty, or begins with nothing but comments. It should hold rows of {Example}.");
        }

        char separator = SeparatorOf(firstRow, _lines.Where(line => line.Number > firstRow.Number && !line.IsComment)
            .Select(line => LineSyntax.SeparatorOf(line.Text)).FirstOrDefault(found => found is not null) ?? ',');
        int Filled(Line line) => LineSyntax.Cells(line.Text, separator).Count(cell => cell != "");
        if (titles.FindLast(line => NamesColumns(line) || Filled(line) >= Math.Max(2, Filled(firstRow))) is { } unknown)
        {
            throw NoHeader(unknown);
        }

        if (titles is [.., Line title])
        {
            warnings.Add($"{_content.Name}, line {title.Number}: {UserText.Quote(title.Text)} was taken for a title, and the rows read as {Example}.");
        }

        return new Heading(separator, [.. Example.Split(',').Select(ColumnName.Parse)], Line: null, firstRow.Number - 1);
    }

    private static IEnumerable<ColumnName> PossibleNames(Line line) => LineSyntax.Separators.SelectMany(separator => Names(line.Text, separator));

    private static bool NamesColumns(Line line) =>
        PossibleNames(line).Any(name => name.Column is not (Column.Other or Column.From or Column.To));

    private InvalidRequestException NoHeader(Line line)
    {
        ColumnName[] names = [.. PossibleNames(line)];
        bool Has(string wanted) => names.Any(name => ColumnName.Letters(name.Text) == wanted);
        if (Has("arrival") && Has("outcome"))
        {
            return _content.Refuse(line.Number, "this is a packets file, the result of a run. To play its arrivals, rename the column 'arrival' to 'slot'.");
        }

        return _content.Refuse(line.Number, names.Where(name => name.Column == Column.TimeInOtherUnit).MinBy(name => name.Text.Length) is { } time
            ? $"the unit of {UserText.Quote(time.Text)} is not known. Name the column time_s, time_ms, time_us, time_ns or time_ps."
            : $"{UserText.Quote(line.Text)} is neither a row of numbers nor a header with a slot column. Name the columns {Example}, or start the line with # if it is a title.");
    }

    private sealed record Line(int Number, string Text, bool IsComment);
}

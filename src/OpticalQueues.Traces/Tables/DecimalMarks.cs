using OpticalQueues.Design;

namespace OpticalQueues.Traces;

/// <summary>
/// Settles whether 1.000 is one or a thousand. Cells are read as decimals, and at the end the file must bear that out:
/// by another cell such as 0.5, or by its separator, as commas go with decimal points and semicolons with decimal commas.
/// </summary>
internal sealed class DecimalMarks(FileContent content, char separator)
{
    private readonly Evidence _point = new();
    private readonly Evidence _comma = new();
    private bool _unmarkedTime;

    public void Note(in Numeral numeral, ReadOnlySpan<char> cell, int line, int column, bool isTime)
    {
        if (numeral.Mark == '\0')
        {
            _unmarkedTime |= isTime;
            return;
        }

        Evidence evidence = numeral.Mark == '.' ? _point : _comma;
        evidence.Proven |= !numeral.MayBeThousands;
        if (numeral.MayBeThousands && (evidence.Doubt is null || (evidence.Doubt.IsTime && !isTime)))
        {
            evidence.Doubt = new Doubt(UserText.Quote(cell.ToString()), line, column, isTime);
        }
    }

    public void Settle(ICollection<string> warnings)
    {
        Settle(_point, _comma, usual: separator == ',', warnings);

        // People also save semicolons with English numbers, and for a whole number 1,000 is then the likelier reading.
        Settle(_comma, _point, usual: separator == ';' && _comma.Doubt is { IsTime: true }, warnings);
    }

    private void Settle(Evidence mark, Evidence other, bool usual, ICollection<string> warnings)
    {
        if (mark.Doubt is not { } doubt || (!other.Proven && (mark.Proven || usual)))
        {
            return;
        }

        // Were it a thousands separator, the small numbers of the column would lack it.
        if (other.Proven || !doubt.IsTime || _unmarkedTime)
        {
            throw content.Refuse(
                doubt.Line,
                doubt.Column,
                $"{doubt.Text} may have decimals or a thousands separator. "
                    + "Save the numbers with no thousands separators, and not with three decimals.");
        }

        warnings.Add($"{content.Name}, line {doubt.Line}: times such as {doubt.Text} were read with three decimals.");
    }

    private sealed record Doubt(string Text, int Line, int Column, bool IsTime);

    private sealed class Evidence
    {
        public bool Proven { get; set; }

        public Doubt? Doubt { get; set; }
    }
}

using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace OpticalQueues.Design;

/// <summary>A number as it was typed, with no rounding: <paramref name="Digits"/> x 10^<paramref name="Exponent"/>.</summary>
internal readonly partial record struct ExactDecimal(BigInteger Digits, int Exponent)
{
    /// <summary>Reads a number and the unit after it, which may be empty. Text past the digit limit is not a number.</summary>
    public static bool TryParse(string text, out ExactDecimal number, out string unit)
    {
        (number, unit) = (default, "");
        if (text.Length > 2 * Limits.MaxDigits || Pattern().Match(text.Trim()) is not { Success: true } match)
        {
            return false;
        }

        string fraction = match.Groups["fraction"].Value;
        string digits = match.Groups["whole"].Value.Replace("_", "", StringComparison.Ordinal) + fraction;
        int exponent = match.Groups["exponent"] is { Success: true } e ? int.Parse(e.Value, CultureInfo.InvariantCulture) : 0;
        if (digits.Length == 0 || digits.Length - fraction.Length + Math.Abs(exponent) > Limits.MaxDigits)
        {
            return false;
        }

        number =
            new(BigInteger.Parse(match.Groups["sign"].Value + digits, CultureInfo.InvariantCulture), exponent - fraction.Length);
        unit = match.Groups["unit"].Value;
        return true;
    }

    /// <summary>This number times <paramref name="scale"/>, or null if that is not whole.</summary>
    public BigInteger? WholeTimes(long scale)
    {
        BigInteger power = BigInteger.Pow(10, Math.Abs(Exponent));
        if (Exponent >= 0)
        {
            return Digits * scale * power;
        }

        (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem(Digits * scale, power);
        return remainder.IsZero ? quotient : null;
    }

    public double ToDouble() => double.Parse($"{Digits}e{Exponent}", CultureInfo.InvariantCulture);

    // The groups are atomic, so a failed match costs time in proportion to the text.
    [GeneratedRegex(@"\A(?<sign>[+-]?)(?<whole>(?>[0-9]+(?:_[0-9]+)*))?(?:\.(?<fraction>(?>[0-9]*)))?"
        + @"(?:[eE](?<exponent>[+-]?[0-9]{1,5}))?(?>\s*)(?<unit>(?>\p{L}*))\z")]
    private static partial Regex Pattern();
}

using System.Numerics;

namespace OpticalQueues.Traces;

/// <summary>The powers of ten that fit in 128 bits.</summary>
internal static class PowersOfTen
{
    public const int MaxExponent = 38;

    private static readonly UInt128[] Table =
        [.. Enumerable.Range(0, MaxExponent + 1).Select(n => (UInt128)BigInteger.Pow(10, n))];

    public static UInt128 Of(int exponent) => Table[exponent];
}

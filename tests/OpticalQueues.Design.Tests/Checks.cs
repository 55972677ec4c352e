using CsCheck;

namespace OpticalQueues.Design.Tests;

internal static class Checks
{
    /// <summary>The number of cases for every property, when a longer search is wanted.</summary>
    private static readonly int? Cases =
        int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ITERATIONS"), out int n) ? n : null;

    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> property)
    {
        PCG seeds = new(stream: 1, seed: 2026);
        for (int i = 0; i < (Cases ?? cases); i++)
        {
            generator.Sample(property, seed: new PCG(1, seeds.Next64()).ToString(), iter: 1, threads: 1);
        }
    }

    /// <summary>Asserts a refusal that names the field and holds each of the words.</summary>
    public static void Refused(string field, Func<object?> request, params string[] words)
    {
        InvalidRequestException refusal = Assert.Throws<InvalidRequestException>(request);
        Assert.Equal(field, refusal.Field);
        Assert.All(words, word => Assert.Contains(word, refusal.Message, StringComparison.Ordinal));
    }
}

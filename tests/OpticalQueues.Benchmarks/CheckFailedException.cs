namespace OpticalQueues.Benchmarks;

/// <summary>A result is wrong. A time never is: times are only reported.</summary>
internal sealed class CheckFailedException(string message) : Exception(message)
{
    public static void ThrowUnless(bool condition, string message)
    {
        if (!condition)
        {
            throw new CheckFailedException(message);
        }
    }
}

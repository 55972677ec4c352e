using System.Text;
using System.Text.Json.Nodes;

namespace OpticalQueues.Cli.Tests;

/// <summary>Runs <c>optq</c> inside the test's process.</summary>
internal static class Optq
{
    public static Task<OptqResult> RunAsync(params string[] args) => RunAsync(args, input: "");

    /// <summary>Runs a command line whose arguments hold no spaces, followed by <paramref name="more"/>, which may.</summary>
    public static Task<OptqResult> RunLineAsync(string line, params string[] more) =>
        RunAsync([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more]);

    public static async Task<OptqResult> RunAsync(string[] args, string input, CancellationToken cancellation = default)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        using MemoryStream standardInput = new(Encoding.UTF8.GetBytes(input));
        Terminal terminal = new(TextWriter.Synchronized(output), TextWriter.Synchronized(error), standardInput);
        int exitCode = await CommandLine.RunAsync(args, terminal, cancellation);
        return new(exitCode, output.ToString(), error.ToString());
    }
}

internal sealed record OptqResult(int ExitCode, string Out, string Error)
{
    /// <summary>Standard output, which must be one JSON object.</summary>
    public JsonObject Json => Out.Length > 0
        ? JsonNode.Parse(Out)!.AsObject()
        : throw new InvalidOperationException($"optq printed nothing and exited with {ExitCode}: {Error}");

    /// <summary>Asserts exit code 2, no result, and a message that holds each of the <paramref name="words"/>.</summary>
    public void AssertRefused(params string[] words)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Out}{Error}");
        Assert.Empty(Out);
        Assert.All(words, word => Assert.Contains(word, Error, StringComparison.Ordinal));
    }
}

using System.Text.RegularExpressions;

namespace OpticalQueues.Protocol.Tests;

/// <summary>The comments in the protos are the API's reference.</summary>
public sealed partial class CommentTests
{
    public static TheoryData<string> Files => [.. Api.Files.Select(file => Path.GetFileName(file.Name))];

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_declaration_has_a_comment(string file)
    {
        var lines = LinesOf(file);

        Assert.DoesNotContain(
            lines.Zip(lines.Skip(1)),
            pair => (Member().IsMatch(pair.Second) || Container().IsMatch(pair.Second))
                && !pair.First.StartsWith("// ", StringComparison.Ordinal));
    }

    [Fact]
    public void The_check_sees_every_call_field_and_value_that_the_compiler_does() =>
        Assert.Equal(Api.Promises.Count(), Api.Files.Sum(file => LinesOf(Path.GetFileName(file.Name)).Count(Member().IsMatch)));

    private static string[] LinesOf(string file) =>
        [.. File.ReadLines(Path.Join(AppContext.BaseDirectory, "protos", file)).Select(line => line.Trim())];

    [GeneratedRegex(@"^(rpc |[\w .]+ = \d+[; ])")]
    private static partial Regex Member();

    [GeneratedRegex("^(service|message|enum|oneof) ")]
    private static partial Regex Container();
}

using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace OpticalQueues.Design.Tests;

public sealed class VectorTests
{
    private static readonly string Folder = Path.Join(AppContext.BaseDirectory, "Vectors");

    [Fact]
    public void Reaches_are_the_papers() => AllOf("reach", 5, example =>
        Assert.Equal((int)example["reach"]!, Ints(example["delays"]).ToFibers().Reach((int)example["limit"]!)));

    [Fact]
    public void Greedy_designs_are_the_papers() => AllOf("greedy", 3, example =>
        Assert.Equal(Ints(example["delays"]), GreedyDesign.Of(Partition.From(Ints(example["partition"]))).Delays.ToInts()));

    [Fact]
    public void Routes_are_the_papers() => AllOf("transform", 3, example => Assert.All(
        example["fibersByDelay"]!.AsArray(),
        (fibers, delay) => Assert.Equal(Ints(fibers), Ints(example["delays"]).ToFibers().Route(delay))));

    [Fact]
    public void Optima_are_those_of_the_table()
    {
        string[][] rows = [.. File.ReadLines(Path.Join(Folder, "optimal.csv")).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(276, rows.Length);
        Assert.All(rows, row =>
        {
            IReadOnlyList<GreedyDesign> optima =
                GreedyDesign.Optimal(
                    int.Parse(row[0], CultureInfo.InvariantCulture), int.Parse(row[1], CultureInfo.InvariantCulture));
            Assert.All(optima, design => Assert.Equal(row[2], $"{design.Reach}"));
            Assert.Equal(
                row[3].Split([';', '|'], StringSplitOptions.TrimEntries).Order(),
                optima.Select(design => string.Join(' ', design.Partition)).Order());
        });
    }

    private static void AllOf(string section, int count, Action<JsonNode> check)
    {
        JsonArray examples = JsonNode.Parse(File.ReadAllText(Path.Join(Folder, "paper.json")))![section]!.AsArray();
        Assert.Equal(count, examples.Count);
        Assert.All(examples, example => check(example!));
    }

    private static int[] Ints(JsonNode? array) => array.Deserialize<int[]>()!;
}

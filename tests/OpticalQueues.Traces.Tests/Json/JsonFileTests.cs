using System.Text.Json.Nodes;
using OpticalQueues.Design;

namespace OpticalQueues.Traces.Tests;

public sealed class JsonFileTests
{
    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Every_encoding_gives_the_same_text(int codePage, bool mark)
    {
        JsonNode root = Read(Saved.Encode("""{ "Größe": "10µs café" }""", codePage, mark));

        Assert.Equal("10µs café", (string?)root["Größe"]);
    }

    [Theory]
    [InlineData("// a 5\" note\r{\r\"Limit\": 3, // three\r}")]
    [InlineData("/* note */ {\r\n\"limit\": 3,\r\n}\r\n\r\n")]
    [InlineData("```json\n{\u00A0\"LIMIT\":\u00A03 }\n```\n")]
    public void Comments_trailing_commas_and_pasted_text_change_nothing(string text) =>
        Assert.Equal(3, (int?)JsonFile.Read(Saved.Text(text), "config")["Limit"]);

    [Fact]
    public void An_unknown_code_page_is_refused_in_a_value_and_harmless_in_a_comment()
    {
        Assert.Equal(3, (int?)Read(Saved.Encode("// стол\n{ \"Limit\": 3 }", 1251, false))["Limit"]);
        Assert.Contains(
            "Save the file as UTF-8",
            Assert.Throws<InvalidRequestException>(() => Read(Saved.Encode("{ \"стол\": 3 }", 1251, false))).Message);
    }

    [Theory]
    [InlineData(" \n", " is empty")]
    [InlineData("// nothing\n", "the file ends before")]
    [InlineData("[1]", "line 1, column 1: the file should hold one JSON object")]
    [InlineData("null", "one JSON object")]
    [InlineData("{\"a\": {\n\"Limit\": 3,\r\n \"limit\": 4}}", "line 3, column 2: the key 'limit' is already set on line 2")]
    [InlineData("{\n“Limit”: 3}", "line 2, column 1: this line has curly quotes")]
    [InlineData("{'Limit': 3}", "single quotes")]
    [InlineData("{\"a\": 1\n\"b\": 2}", "line 2, column 1: a comma")]
    [InlineData("{\"a\": 0,2}", "decimal point")]
    [InlineData("{\"a\": \"C:\\data\"}", "Write it twice")]
    [InlineData("{\"a\": \"\\ud800\"}", "half of a character")]
    [InlineData("{\"a\": 1", "the file ends before")]
    [InlineData("{\"a\": mux}", "does not allow 'mux' here. Put keys and texts in double quotes")]
    public void A_mistake_is_named_with_its_place(string text, string expected)
    {
        var error = Assert.Throws<InvalidRequestException>(() => JsonFile.Read(Saved.Text(text, "lab.json"), "budget"));

        Assert.StartsWith("lab.json", error.Message);
        Assert.Contains(expected, error.Message);
        Assert.Equal("budget", error.Field);
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_told_apart()
    {
        using var folder = new ScratchFolder();

        Assert.Contains("no such file", Assert.Throws<InvalidRequestException>(() => JsonFile.Read(folder["a.json"])).Message);
        Assert.Contains("is a folder", Assert.Throws<InvalidRequestException>(() => JsonFile.Read(folder.Root)).Message);
    }

    [Theory]
    [InlineData(1_048_576, '\n', "1 MiB")]
    [InlineData(65_536, ' ', "64 KiB")]
    public void The_size_and_a_line_may_reach_their_limit_but_not_pass_it(int limit, char filler, string named)
    {
        Assert.Empty(JsonFile.Read(Saved.Text("{}".PadRight(limit, filler)), "config").AsObject());
        Assert.Contains(
            named,
            Reading.Refusal(() => JsonFile.Read(Saved.Text("{}".PadRight(limit + 1, filler)), "config")));
    }

    private static JsonNode Read(byte[] bytes) => JsonFile.Read(Saved.Bytes(bytes), "config");
}

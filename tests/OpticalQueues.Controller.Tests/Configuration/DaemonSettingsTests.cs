using System.Text;
using Microsoft.Extensions.Logging;
using OpticalQueues.Controller.Configuration;
using OpticalQueues.Design;

namespace OpticalQueues.Controller.Tests.Configuration;

public sealed class DaemonSettingsTests : IDisposable
{
    private const string Bench = """ "Benches": { "a": { "Fibers": 4, "Limit": 2 } } """;

    private static readonly string ExampleFolder = Path.Join(AppContext.BaseDirectory, "config");

    private readonly ScratchFolder _files = new();

    public static TheoryData<string> Examples => [.. Directory.GetFiles(ExampleFolder, "*.json").Select(file => Path.GetFileName(file))];

    public void Dispose() => _files.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_example_loads(string name) =>
        Assert.NotEmpty(DaemonSettings.Load(Path.Join(ExampleFolder, name), [], variables: false).Benches);

    [Fact]
    public void With_nothing_given_there_is_one_emulated_bench_on_loopback()
    {
        var settings = DaemonSettings.Load(null, [], variables: false);
        var bench = Assert.Single(settings.Benches);

        Assert.Equal(("demo", 8, 3, true), (bench.Name, bench.Layout.Delays.Count, bench.Layout.Limit, bench.Device.IsEmulator));
        Assert.Equal(("127.0.0.1:50051", "127.0.0.1:5080"), ($"{settings.Grpc}", $"{settings.Http}"));
    }

    [Theory]
    [InlineData($$"""{ {{Bench}}, "Port": 1 }""", "Port: there is no key 'Port' here. Use one of: Benches, Grpc,")]
    [InlineData($$"""{ {{Bench}}, "Token": "s3cret" }""", "Token: there is no key")]
    [InlineData($$"""{ {{Bench}}, "Operator_Token": "s3cret" }""", "Operator_Token: there is no key")]
    [InlineData($$"""{ {{Bench}}, "Tls": { "Password": "s3cret" } }""", "Tls:Password: there is no key 'Password' here. Use one of: Certificate, Key.")]
    [InlineData($$"""{ {{Bench}}, "Log": { "File": null } }""", "Log:File: there is no key")]
    [InlineData($$"""{ {{Bench}}, "Bounds": { "Stream": {} } }""", "Bounds:Stream: there is no key")]
    [InlineData("""{ "Benches": { "a": { "Fibres": 4, "Limit": 2 } } }""", "Benches:a:Fibres: there is no key")]
    [InlineData("""{ "Benches": { "a": { "Fibers": 4, "Limit": 2, "DeviceSettings": { "Speed": 1 } } } }""", "Benches:a:DeviceSettings:Speed: there is no key")]
    [InlineData("""{ "Benches": { "a": { "Fibers": 4, "Limit": 2, "Budget": { "Power": 1 } } } }""", "Benches:a:Budget: ")]
    [InlineData("""{ "Benches": [ { "Fibers": 4, "Limit": 2 } ] }""", "Benches: This takes an object")]
    [InlineData("""{ "Benches": { "a": 4 } }""", "Benches:a: This takes an object")]
    [InlineData("""{ "Benches": { "a": { "Fibers": [4], "Limit": 2 } } }""", "Benches:a:Fibers: This takes a single value")]
    [InlineData("""{ "Benches": { "a": { "Fibers": 4.5, "Limit": 2 } } }""", "Benches:a:Fibers: ")]
    [InlineData("""{ "Benches": { "a": { "Delays": { "f1": 1 }, "Limit": 2 } } }""", "Benches:a:Delays: This takes a list")]
    [InlineData("""{ "Benches": { "a/b": { "Fibers": 4, "Limit": 2 } } }""", "Benches:a/b: This name will not do")]
    [InlineData("""{ "Benches": {} }""", "Benches: there are none")]
    [InlineData($$"""{ {{Bench}}, "Insecure": "yes" }""", "Insecure: 'yes' is neither true nor false")]
    [InlineData($$"""{ {{Bench}}, "Grpc": 70000 }""", "Grpc: '70000' is not an address")]
    [InlineData($$"""{ {{Bench}}, "Grpc": 5080 }""", "Http: gRPC already has the port 5080")]
    [InlineData($$"""{ {{Bench}}, "Tls": true }""", "Tls: This takes an object")]
    [InlineData($$"""{ {{Bench}}, "Tls": { "Key": "k" } }""", "Tls: There is a key but no certificate")]
    [InlineData($$"""{ {{Bench}}, "AllowedHosts": ["*"] }""", "AllowedHosts: '*' is not a host name")]
    [InlineData($$"""{ {{Bench}}, "AllowedHosts": "optq:5080" }""", "AllowedHosts: 'optq:5080' is not a host name")]
    [InlineData($$"""{ {{Bench}}, "Bounds": { "Connections": 100 } }""", "Bounds: With 100 connections")]
    [InlineData($$"""{ {{Bench}}, "Log": { "Level": "loud" } }""", "Log:Level: 'loud' is not a log level")]
    public void A_wrong_key_or_value_is_named_by_its_path(string json, string start)
    {
        var message = Assert.Throws<InvalidRequestException>(() => Load(json)).Message;

        Assert.StartsWith($"{_files["optq.json"]}, {start}", message, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", message, StringComparison.Ordinal);
    }

    [Fact]
    public void All_errors_are_listed_at_once_each_under_the_name_that_the_user_wrote()
    {
        var message = Assert.Throws<InvalidRequestException>(() => Load(
            """{ "Benches": { "a": { "Fibers": 0, "Limt": 2 }, "b": { "Queue": "fifo" } } }""",
            new() { ["OPTQ_HTTP"] = "here", ["OPTQ_PROT__X"] = "1" },
            [new("Log:Format", "xml")])).Message;

        Assert.Equal(
            ["Benches:a:Fibers", "Benches:a:Limt", "Benches:b:Queue", "OPTQ_HTTP", "--log-format", "OPTQ_PROT__X"],
            message.Split("\n  ").Skip(1).Select(line => line.Split(": ")[0]));
    }

    [Fact]
    public void Variables_override_the_file_and_flags_override_both()
    {
        var settings = Load(
            """{ "Benches": { "a": { "Delays": [1, 2, 3, 4], "Limit": 2 } }, "Grpc": 1, "Http": 2, "Log": { "Level": "error", "Format": "json" } }""",
            new() { ["OPTQ_GRPC"] = "3", ["OPTQ_Http"] = "4", ["OPTQ_BENCHES__A__DELAYS"] = "1,2,4", ["OPTQ_LOG__LEVEL"] = "debug", ["HOME"] = "/" },
            [new("Http", "5"), new("Grpc", null)]);

        Assert.Equal((3, 5, new LogSettings(LogLevel.Debug, LogFormat.Json)), (settings.Grpc.Port, settings.Http.Port, settings.Log));
        Assert.Equal(
            ("a", 3, 2), Assert.Single(settings.Benches.Select(bench => (bench.Name, bench.Layout.Delays.Count, bench.Layout.Limit))));
    }

    [Fact]
    public void An_empty_variable_takes_back_what_the_file_says()
    {
        var settings = Load(
            """{ "Benches": { "a": { "Delays": [1, 2, 3, 4], "Limit": 2 } }, "Grpc": 1 }""",
            new() { ["OPTQ_GRPC"] = "", ["OPTQ_BENCHES__A__DELAYS"] = "", ["OPTQ_BENCHES__A__FIBERS"] = "6" });

        Assert.Equal((50051, 6), (settings.Grpc.Port, settings.Benches[0].Layout.Delays.Count));
    }

    [Fact]
    public void A_path_in_the_file_starts_from_its_folder_and_one_in_a_variable_from_the_working_folder()
    {
        var settings = Load($$"""{ {{Bench}}, "TokenFile": "tokens", "Data": "runs" }""", new() { ["OPTQ_DATA"] = "here" });

        Assert.Equal((_files["tokens"], "here"), (settings.TokenFile, settings.Data));
    }

    [Fact]
    public void A_file_from_notepad_with_comments_and_other_letter_case_is_read()
    {
        var text = "\uFEFF{ // the table\r\n \"benches\": { \"Table 1\": { \"FIBERS\": \"4\", \"limit\": 2, }, }, }\r\n";

        var settings = DaemonSettings.Load(_files.Write("optq.json", Encoding.Unicode.GetBytes(text)), [], variables: false);

        Assert.Equal(("Table 1", 4), (settings.Benches[0].Name, settings.Benches[0].Layout.Delays.Count));
    }

    [Fact]
    public void A_key_given_both_nested_and_with_a_colon_is_refused() => Assert.Contains(
        "Write it once",
        Assert.Throws<InvalidRequestException>(() => Load($$"""{ {{Bench}}, "Log:Level": "info", "Log": { "Level": "info" } }""")).Message,
        StringComparison.Ordinal);

    private DaemonSettings Load(string json, Dictionary<string, string>? variables = null, KeyValuePair<string, string?>[]? flags = null) =>
        DaemonSettings.Load(_files.Write("optq.json", json), flags ?? [], variables ?? []);
}

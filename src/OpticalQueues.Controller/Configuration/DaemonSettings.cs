using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Configuration;
using OpticalQueues.Controller.Benches;
using OpticalQueues.Controller.Store;
using OpticalQueues.Design;
using OpticalQueues.Traces;

namespace OpticalQueues.Controller.Configuration;

/// <summary>Everything that a daemon is told: by a JSON file, then <c>OPTQ_</c> variables, then flags.</summary>
internal sealed record DaemonSettings
{
    public const string VariablePrefix = "OPTQ_";
    private const int MostErrorsShown = 20;

    public required IReadOnlyList<BenchSpec> Benches { get; init; }

    public required IPEndPoint Grpc { get; init; }

    public required IPEndPoint Http { get; init; }

    public required string Data { get; init; }

    public bool Demo { get; init; }

    /// <param name="file">The path of the JSON file. Without one there is one emulated bench, <c>demo</c>.</param>
    /// <param name="flags">Keys and values that override all else. Null values are left out.</param>
    /// <param name="variables">Whether to read the process's environment.</param>
    /// <exception cref="InvalidRequestException">It lists everything that is wrong.</exception>
    public static DaemonSettings Load(string? file, IEnumerable<KeyValuePair<string, string?>> flags, bool variables = true)
    {
        var builder = new ConfigurationBuilder();
        builder.AddJsonStream(new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(file is null ? DemoBenches.DefaultFile() : ReadFile(file))));
        if (variables)
        {
            builder.AddEnvironmentVariables(VariablePrefix);
        }

        List<string> errors = [];
        var settings = Read(new Section(builder.AddInMemoryCollection(flags.Where(flag => flag.Value is not null)).Build(), errors), errors);
        return errors switch
        {
            [] => settings,
            [var only] => throw new InvalidRequestException("config", $"{(file is null ? "" : $"{file}, ")}{only}"),
            _ => throw new InvalidRequestException(
                "config",
                $"{file ?? "The configuration"} has {errors.Count} errors:{string.Concat(errors.Take(MostErrorsShown).Select(error => $"\n  {error}"))}"),
        };
    }

    private static JsonObject ReadFile(string file) => JsonFile.Read(file) as JsonObject ?? throw new InvalidRequestException(
        "config", $"{file} does not hold an object. Write it like {{ \"Benches\": {{ \"table-1\": {{ \"Fibers\": 8, \"Limit\": 3 }} }} }}.");

    private static DaemonSettings Read(Section root, List<string> errors)
    {
        var benches = root.Named("Benches", BenchSettings.Read);
        var settings = new DaemonSettings
        {
            Benches = benches,
            Grpc = root.Parse("Grpc", text => ListenAddress.Parse(text, "grpc")) ?? new(IPAddress.Loopback, 50051),
            Http = root.Parse("Http", text => ListenAddress.Parse(text, "http")) ?? new(IPAddress.Loopback, 5080),
            Data = root.Text("Data") ?? RunStore.DefaultFolder,
            Demo = root.Flag("Demo") ?? false,
        };
        root.RefuseUnknownKeys();
        errors.AddRange(BenchSettings.Clashes(benches));
        if (settings.Demo)
        {
            errors.AddRange(
                from bench in benches
                where DemoBenches.All.Any(demo => demo.Name.Equals(bench.Name, StringComparison.OrdinalIgnoreCase))
                select $"Benches:{bench.Name}: the demo has a bench of this name. Rename yours, or leave the demo out.");
            benches.AddRange(DemoBenches.All);
        }

        if (benches.Count == 0 && errors.Count == 0)
        {
            errors.Add("Benches: there are none. Add one, such as \"table-1\": { \"Fibers\": 8, \"Limit\": 3 }.");
        }

        if (settings.Grpc.Port != 0 && settings.Grpc.Equals(settings.Http))
        {
            errors.Add($"Http: gRPC already has the port {settings.Grpc.Port}. Give each a port of its own.");
        }

        return settings;
    }
}

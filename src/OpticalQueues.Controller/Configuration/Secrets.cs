namespace OpticalQueues.Controller.Configuration;

/// <summary>The variables that are no configuration keys, so that no file or flag can set them and no message can quote them.</summary>
internal sealed class Secrets(IReadOnlyDictionary<string, string> variables)
{
    public const string OperatorTokenVariable = "OPTQ_OPERATOR_TOKEN";
    public const string ReadOnlyTokenVariable = "OPTQ_READ_ONLY_TOKEN";
    public const string TlsPasswordVariable = "OPTQ_TLS_PASSWORD";

    /// <summary>The token that the command line bears. A daemon started from the same shell passes over it.</summary>
    public const string ClientTokenVariable = "OPTQ_TOKEN";

    private static readonly string[] Names = [OperatorTokenVariable, ReadOnlyTokenVariable, TlsPasswordVariable, ClientTokenVariable];

    public string? this[string name] => variables.FirstOrDefault(pair => pair.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    public static bool Includes(string name) => Names.Contains(name, StringComparer.OrdinalIgnoreCase);
}

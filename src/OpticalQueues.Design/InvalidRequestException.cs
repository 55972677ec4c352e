namespace OpticalQueues.Design;

/// <summary>The request itself is wrong or impossible, so repeating it cannot help.</summary>
/// <param name="field">The item at fault, in lower snake case, such as <c>limit</c>.</param>
/// <param name="message">What is wrong and what to do, in words that suit a flag, a setting and a gRPC field alike.</param>
public sealed class InvalidRequestException(string field, string message) : Exception(message)
{
    /// <summary>The item at fault, in lower snake case, such as <c>limit</c>.</summary>
    public string Field { get; } = field;
}

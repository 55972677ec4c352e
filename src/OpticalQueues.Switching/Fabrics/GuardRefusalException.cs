namespace OpticalQueues.Switching;

/// <summary>The guard refused frames. None of them has reached a driver.</summary>
internal sealed class GuardRefusalException(string message) : Exception(message);

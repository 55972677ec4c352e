namespace OpticalQueues.Devices.Links;

/// <summary>Where a device is, whatever it speaks.</summary>
internal abstract record Endpoint
{
    /// <summary>What to try when the endpoint opens and nothing answers.</summary>
    public abstract string AdviceOnSilence { get; }

    /// <exception cref="Switching.DeviceException">It cannot be opened; the message has the cause and the fix.</exception>
    public abstract Task<OpenPort> OpenAsync(int baud, CancellationToken cancellation);
}

/// <param name="Stream">The bytes. Disposing it may hang.</param>
/// <param name="Claim">What keeps other programs out, to be released even if the stream never closes.</param>
internal sealed record OpenPort(Stream Stream, IDisposable? Claim = null);

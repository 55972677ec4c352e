namespace OpticalQueues.Devices.Twins;

/// <summary>An address at which a twin can appear, vanish and appear again.</summary>
internal interface ITwinPort : IDisposable
{
    string Address { get; }

    /// <summary>Appears, and hands over each connection as it comes. The taker disposes it.</summary>
    void Open(Action<Stream> connected);

    /// <summary>Takes no more connections, and keeps the address for the next <see cref="Open"/>.</summary>
    void Close();
}

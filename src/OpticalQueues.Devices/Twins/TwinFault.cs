namespace OpticalQueues.Devices.Twins;

internal enum TwinFault
{
    None,

    /// <summary>Every reply has corrupt bytes.</summary>
    Garble,

    /// <summary>Every reply stops halfway.</summary>
    Truncate,

    /// <summary>Commands are taken, and nothing moves.</summary>
    Stick,

    /// <summary>Commands are carried out, and nothing is answered.</summary>
    Mute,

    /// <summary>The port goes away, as when the cable is pulled.</summary>
    Vanish,
}

internal static class TwinFaultEffects
{
    /// <summary>What goes on the wire for a reply, line ending included.</summary>
    public static string? Spoil(this TwinFault fault, string reply) => fault switch
    {
        TwinFault.Garble => string.Concat(reply.Select((character, at) => at % 3 == 0 ? (char)(character | 0x80) : character)) + "\r\n",
        TwinFault.Truncate => reply[..((reply.Length + 1) / 2)],
        TwinFault.Mute => null,
        _ => reply + "\r\n",
    };
}

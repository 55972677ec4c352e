using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace OpticalQueues.Devices.Links;

/// <summary>The few system calls that .NET does not wrap. The constants are Linux's, so callers check the platform first.</summary>
internal static partial class Libc
{
    /// <summary>Read and write, never as the controlling terminal, without waiting for a carrier, and closed in children.</summary>
    public const int TerminalFlags = 0x2 | 0x100 | 0x800 | 0x80000;

    public const int LockWithoutWaiting = 2 | 4;
    public const int Unlock = 8;
    public const short Readable = 1;
    public const short Writable = 4;
    public const nuint EndExclusiveUse = 0x540D;

    public const int NotPermitted = 1;
    public const int NoSuchFile = 2;
    public const int Interrupted = 4;
    public const int TryAgain = 11;
    public const int AccessDenied = 13;
    public const int Busy = 16;
    public const int NotDirectory = 20;
    public const int IsDirectory = 21;

    private const string Library = "libc";

    /// <summary>Opens a terminal, or returns null and the error number.</summary>
    public static SafeFileHandle? OpenTerminal(string path, out int error)
    {
        int descriptor = Open(path, TerminalFlags);
        error = Marshal.GetLastPInvokeError();
        return descriptor < 0 ? null : new SafeFileHandle(descriptor, ownsHandle: true);
    }

    [LibraryImport(Library, EntryPoint = "isatty")]
    public static partial int IsTerminal(SafeFileHandle file);

    [LibraryImport(Library, EntryPoint = "flock", SetLastError = true)]
    public static partial int Flock(SafeFileHandle file, int operation);

    [LibraryImport(Library, EntryPoint = "ioctl")]
    public static partial int Control(SafeFileHandle file, nuint request);

    [LibraryImport(Library, EntryPoint = "unlockpt", SetLastError = true)]
    public static partial int UnlockPseudoTerminal(SafeFileHandle master);

    [LibraryImport(Library, EntryPoint = "ptsname_r")]
    public static partial int GetPseudoTerminalName(SafeFileHandle master, Span<byte> name, nuint length);

    [LibraryImport(Library, EntryPoint = "tcgetattr", SetLastError = true)]
    public static partial int GetAttributes(SafeFileHandle terminal, Span<byte> attributes);

    [LibraryImport(Library, EntryPoint = "cfmakeraw")]
    public static partial void MakeRaw(Span<byte> attributes);

    [LibraryImport(Library, EntryPoint = "tcsetattr", SetLastError = true)]
    public static partial int SetAttributes(SafeFileHandle terminal, int when, ReadOnlySpan<byte> attributes);

    [LibraryImport(Library, EntryPoint = "poll")]
    public static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    [LibraryImport(Library, EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(SafeFileHandle file, Span<byte> buffer, nint count);

    [LibraryImport(Library, EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport(Library, EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [StructLayout(LayoutKind.Sequential)]
    public record struct PollRequest(int Descriptor, short Events, short Happened = 0);
}

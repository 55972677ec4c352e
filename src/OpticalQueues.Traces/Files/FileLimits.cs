namespace OpticalQueues.Traces;

/// <summary>What a file may hold. The limits apply after decompression.</summary>
internal static class FileLimits
{
    /// <summary>The longest line, in UTF-8 and without its line end.</summary>
    public const int LineBytes = 64 * 1024;

    public const string LongLine =
        "the line is longer than the limit of 64 KiB. Check that this is the right file, and its line ends.";
}

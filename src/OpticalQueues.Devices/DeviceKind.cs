namespace OpticalQueues.Devices;

/// <summary>The kinds of real device. The names, in lower case, are what users write.</summary>
internal enum DeviceKind
{
    Polatis,
    Dicon,
    PrawnDo,
}

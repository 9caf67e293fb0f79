using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>
/// The ground station, and how long each step takes. The default times are HYPSO-1's, from Langer et al.'s table V.
/// </summary>
public sealed record LatencyOptions
{
    /// <summary>By default NTNU in Trondheim.</summary>
    public GeodeticPoint Station { get; init; } = new(63.418, 10.399);

    /// <summary>The elevation at which a contact starts and ends.</summary>
    public double MinElevationDeg { get; init; }

    /// <summary>From the start of a contact until the task is on board.</summary>
    public double UplinkS { get; init; } = 116;

    /// <summary>Pointing and starting the payload, up to the scan.</summary>
    public double PreparationS { get; init; } = 108;

    /// <summary>From the end of the scan until classification starts: storing and compressing the cube.</summary>
    public double HandlingS { get; init; } = 32;

    /// <summary>For 956 lines of 684 samples; it scales with the pixels.</summary>
    public double ClassificationS { get; init; } = 9;

    /// <summary>Asking for the labels and receiving them.</summary>
    public double LabelDownlinkS { get; init; } = 19;

    /// <summary>The useful rate for the cube. The default is what table V implies for a cube of the default size.</summary>
    public double DownlinkMbitPerS { get; init; } = 0.4;

    /// <summary>The compressed cube. By default, half of 120 bands of 16 bits.</summary>
    public double? CubeMegabytes { get; init; }

    internal void Validate()
    {
        Passes.Validate(Station);
        OptionException.ThrowIfOutside("The station's least elevation in degrees", MinElevationDeg, 0, 89);
        OptionException.ThrowIfOutside("The uplink time in seconds", UplinkS, 0, 3600);
        OptionException.ThrowIfOutside("The preparation time in seconds", PreparationS, AttitudeSequence.RunningStartS, 3600);
        OptionException.ThrowIfOutside("The handling time in seconds", HandlingS, 0, 3600);
        OptionException.ThrowIfOutside("The classification time in seconds", ClassificationS, 0, 3600);
        OptionException.ThrowIfOutside("The labels' downlink time in seconds", LabelDownlinkS, 0, 3600);
        OptionException.ThrowIfOutside("The downlink rate in Mbit/s", DownlinkMbitPerS, 0.001, 1e5);
        OptionException.ThrowIfOutside("The size of the cube in MB", CubeMegabytes ?? 1, 0.001, 1e6);
    }
}

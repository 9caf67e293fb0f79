using Pushbroom.Alignment;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Mapping;

namespace Pushbroom.Tests.Alignment;

/// <summary>Real pixels under reconstructed telemetry, judged by the control points that NTNU's team picked.</summary>
public class FlownAlignmentTests
{
    private const string CloudBank = "erie_2022-07-09_1612Z";
    private const string Cirrus = "erie_2022-07-20_1539Z";
    private const string Clear = "erie_2022-08-27_1605Z";
    private const string Cumulus = "erie_2023-06-17_1541Z";
    private const string Haze = "erie_2023-08-20_1538Z";
    private const string Skerries = "frohavet_2024-05-06_1017Z";
    private const string SeaIce = "svalbardeidembukta_2023-03-14_1243Z";
    private const string LowSun = "svalbardeidembukta_2023-03-21_1544Z";

    [Theory]
    [InlineData(CloudBank, 1.5, 0, 0)]
    [InlineData(Cumulus, -1, 1, 0.4)]
    [InlineData(Skerries, 0, 0, 1.5)]
    [InlineData(SeaIce, 0, -1.5, 0)]
    public void The_coast_places_a_capture_from_a_degree_and_a_half_off(string name, double roll, double pitch, double yaw)
    {
        var flown = new FlownCapture(name) { Error = new(roll, pitch, yaw) };
        CubeInfo aligned = new Aligner(flown.Cube(), "coast").OnShore();
        Assert.Null(aligned.Alignment.Reason);
        Assert.InRange(flown.ExcessMissM(aligned.Geolocation), -100, 250);
    }

    [Theory]
    [InlineData(Skerries, 0.9, -1.1, 0.2)]
    [InlineData(Clear, -0.33, 0.47, -0.2)]
    public void A_sharp_picture_places_a_capture_to_a_fraction_of_a_cell(string name, double roll, double pitch, double yaw)
    {
        var flown = new FlownCapture(name);
        using Cube turned = (flown with { Error = new(roll, pitch, yaw) }).Cube();
        Geolocation places = new Aligner(turned, "itself").OnPicture(flown.Cube()).Geolocation;
        double MissM((int Line, int Sample) at) =>
            (places.PixelToEarth(at.Line, at.Sample) - flown.Model.PixelToEarth(at.Line, at.Sample)).Value.Length;
        (int, int)[] corners = [(0, 0), (places.Lines - 1, 0), (places.Lines - 1, places.Samples - 1)];
        Assert.InRange(corners.Max(MissM), 0, 0.15 * GroundSampling.Of(places).AlongM);
    }

    [Theory]
    [InlineData(Haze, Cumulus)]
    [InlineData(Clear, Cirrus)]
    [InlineData(SeaIce, LowSun)]
    public void Pairs_register_through_weather(string reference, string name)
    {
        var flown = new FlownCapture(name) { Error = new(0.6, -0.4, 0.1) };
        RegistrationResult result = Registration.Align(new FlownCapture(reference).Cube(), flown.Cube());
        Assert.InRange(flown.ExcessMissM(result.Geolocation), -100, 400);
    }

    [Fact]
    public void Snow_serves_two_looks_of_one_pass_where_the_coast_vouches_for_it()
    {
        var first = new FlownCapture(SeaIce) { HasInfrared = true };
        FlownCapture second = first with { DelayS = 60, Error = new(0.3, 0.5, 0) };
        Assert.InRange(second.ExcessMissM(Registration.Align(first.Cube(), second.Cube()).Geolocation), -50, 50);
    }

    [Theory]
    [InlineData(Skerries, Cumulus, false)]
    [InlineData(CloudBank, Clear, false)]
    [InlineData(SeaIce, SeaIce, true)]
    [InlineData(Clear, LowSun, true)]
    public void Other_ground_and_mirror_images_are_left_where_they_were(string name, string pixelsOf, bool isMirrored)
    {
        var flown = new FlownCapture(name);
        using Cube decoy = (flown with { PixelsOf = pixelsOf, IsMirrored = isMirrored }).Cube();
        CubeInfo info = new Aligner(decoy, "coast").OnShore();
        Assert.False(info.Alignment.IsAligned);
        Assert.Same(decoy.Info.Geolocation, info.Geolocation);
        Assert.True(Registration.Align(flown.Cube(), decoy).FellBackOnTelemetry);
    }
}

namespace Pushbroom.Cli;

/// <summary>The example in each command's help. A test parses them all.</summary>
internal static class Examples
{
    private const string Pass = "--tle hypso.tle --near 2024-06-14T10:30:00Z";
    private const string Target = $"{Pass} --target=63.8,8.7";

    /// <summary>The words that follow the command's own.</summary>
    public static string? For(string path) => path["pushbroom".Length..].TrimStart() switch
    {
        "" => $"process {For("pushbroom process")}",
        "process" => "downlinks --calibration calibration --align coast -o products",
        "report" => "products",
        "info" => "downlinks --csv",
        "convert" => "capture-l1a.nc radiance.hdr --calibration calibration",
        "quicklook" => "capture-l1c.nc --rgb 780,630,550 -o infrared.png",
        "spectrum" => "products --at=63.8,8.7 --box 3 -o buoy.csv",
        "snr" => "capture-l1a.nc --calibration calibration --region 20:44,300:396",
        "gain" => "baseline-l1a.nc slew-l1a.nc --calibration calibration -o gain",
        "gains" => "downlinks --calibration calibration -o gains",
        "stack" => "ahead-l1a.nc behind-l1a.nc --calibration calibration -o stacked",
        "mosaic" => "west-l1c.nc east-l1c.nc --map-resolution 200 -o map.tif",
        "sharpness" => "capture-l1c.nc --bands 550nm -o edges",
        "restore" => "slew-l1c.nc --psf 520 --to 425 -o sharp",
        "classify" => $"train {For("pushbroom classify train")}",
        "classify train" => "capture-l1c.nc --labels labels.geojson -o model.json",
        "classify apply" => "capture-l1c.nc --model model.json -o classes.tif",
        "classify show" => "labels.bin -o labels.png",
        "classify convert" => "labels.bin labels.hdr --from-one",
        "passes" => "--tle hypso.tle --target=63.8,8.7 --days 7 --min-sun 10",
        "plan" => $"slew {For("pushbroom plan slew")}",
        "plan baseline" => $"{Target} -o plan",
        "plan slew" => $"{Target} --gain 1.7 -o plan",
        "plan multi-target" => $"{Target} --target=62.5,6.2 -o plan",
        "plan multi-angle" => $"{Target} --scans 3 --lines 300 -o plan",
        "plan wide-swath" => $"{Target} --camera-mode wide --lines 315 -o plan",
        "plan low-latency" => $"{Target} --ground-station=63.418,10.399 -o plan",
        "plan dynamic" => $"{Pass} --path river.geojson -o plan",
        "plan trace" => $"{Pass} --targets farms.csv -o plan",
        "plan whiskbroom" => $"{Pass} --path coast.geojson --width 150 -o plan",
        "attitude" => "slew-l1a.nc --plan plan -o attitude",
        "simulate" => "plan --coast --clouds 0.2 -o captures",
        "demo" => "-o demo",
        "completion" => "bash",
        _ => null,
    };
}

using System.Globalization;
using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>What NTNU's hypso-package, and ACOLITE, ask of a HYPSO product beyond its cube and its navigation.</summary>
internal static class NtnuCompatibility
{
    private const string ConfigPath = HypsoSettings.GroupPath;
    private const string CapturedPath = ProductRecord.GroupName + "/as_captured";

    /// <summary>The releases of hypso-package look for the places, and for counts, under different names.</summary>
    public static void AddOtherNames(Hdf5Writer writer, CubeInfo info)
    {
        if (info.Geolocation is not null)
        {
            foreach ((string name, Hdf5Node variable) in writer.Group("navigation").Children)
            {
                writer.Group("geometry").Children[name] = variable;
            }
        }

        if (info is { Quantity: Quantity.Counts, Capture: not null })
        {
            writer.Group("products").Children["Lt"] = writer.Group("products").Children["dn"];
        }
    }

    /// <summary>Completes a product whose metadata and record are already in the tree.</summary>
    public static void Complete(Hdf5Writer writer, CubeInfo info)
    {
        if (info.Capture is not { } capture || info.Metadata?.Find(ConfigPath) is null)
        {
            return;
        }

        OrderedDictionary<string, object> global = writer.Root.Attributes;
        global.TryAdd("sat_id", capture.Instrument);

        // hypso-package reads the date only with decimals. ACOLITE reads its second name where the lines have no times.
        if (info.Acquired?.ToDateTime().ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture) is { } date)
        {
            global["date_aquired"] = global.Text("date_aquired") is { } stated && stated.Contains('.') ? stated : date;
            global.TryAdd("timestamp_acquired", date);
        }

        FitSettings(writer, info, capture);
        writer.Group("metadata/timing");
        AddMissingTelemetry(writer, info);
        AddMissingCorrections(writer, info);
    }

    /// <summary>Puts back the settings that <see cref="Complete"/> changed, in a product that is being read.</summary>
    public static void RestoreSettings(MetadataGroup root)
    {
        foreach ((string name, object value) in root.Find(CapturedPath)?.Attributes ?? [])
        {
            root.Ensure(ConfigPath).Attributes[name] = value;
        }
    }

    /// <summary>Whether the settings of the product will name other sensor rows than those of the capture.</summary>
    public static bool RenumbersRows(CubeInfo info) =>
        info is { Capture: not null, SensorGrid: not { FirstSample: 0, SamplesPerPixel: 1 } };

    /// <summary>hypso-package takes the cube's size from the settings, so they must tell of the crop and the bins.</summary>
    private static void FitSettings(Hdf5Writer writer, CubeInfo info, CaptureSettings capture)
    {
        OrderedDictionary<string, object> config = writer.Group(ConfigPath).Attributes;

        void Fit(string name, int captured, int now)
        {
            if ((config.Number(name) ?? captured) != now)
            {
                writer.Group(CapturedPath).Attributes[name] = config.Value(name) ?? new[] { captured };
            }

            config[name] = config.Number(name) == now ? config.Value(name)! : new[] { now };
        }

        int rowsPerSample = capture.RowsPerSample * info.SensorGrid.SamplesPerPixel;
        Fit("frame_count", info.SensorShape.Lines, info.Shape.Lines);
        if (capture.RowsFault is not null)
        {
            return; // Settings made to fit would pass for true ones.
        }

        Fit("row_count", info.SensorShape.Samples * capture.RowsPerSample, info.Shape.Samples * rowsPerSample);
        Fit("sample_div", capture.RowsPerSample, rowsPerSample);
        Fit("aoi_y", capture.FirstRow, capture.FirstRow + info.SensorGrid.FirstSample * capture.RowsPerSample);
    }

    /// <summary>A raw capture has no such table: it gets the telemetry that placed it, or an empty one.</summary>
    private static void AddMissingTelemetry(Hdf5Writer writer, CubeInfo info)
    {
        if (info.Metadata!.Find("metadata/adcs") is not null)
        {
            return;
        }

        (List<PositionSample> positions, List<AttitudeSample> attitudes) = ([], []);
        Telemetry? telemetry = (info.Geolocation as SensorModel)?.Telemetry;
        foreach (AttitudeSample attitude in telemetry?.Attitudes ?? [])
        {
            if (telemetry!.StateAt(attitude.Time) is { } state)
            {
                positions.Add(new PositionSample(attitude.Time, state.PositionTemeM, state.VelocityTemeMPerS));
                attitudes.Add(attitude);
            }
        }

        var table = new MetadataGroup();
        HypsoMetadata.WriteRows(table, "adcssamples", positions);
        HypsoMetadata.WriteRows(table, "adcssamples", attitudes);
        writer.AddGroup("metadata/adcs", table);
    }

    private static void AddMissingCorrections(Hdf5Writer writer, CubeInfo info)
    {
        OrderedDictionary<string, Hdf5Node> corrections = writer.Group("metadata/corrections").Children;
        if (!corrections.ContainsKey("rad_matrix"))
        {
            float[] none = [float.NaN];
            writer.AddVariable("metadata/corrections/rad_matrix", [], none).Attributes["long_name"] =
                "not recorded; hypso-package needs a variable of this name";
        }

        if (!corrections.ContainsKey("spec_coeffs") && !corrections.ContainsKey("wavelengths")
            && info.WavelengthsNm is { } wavelengthsNm)
        {
            Dimension bands = new("bands", wavelengthsNm.Count);
            writer.AddVariable("metadata/corrections/wavelengths", [bands], wavelengthsNm.ToArray()).Attributes["units"] = "nm";
        }
    }
}

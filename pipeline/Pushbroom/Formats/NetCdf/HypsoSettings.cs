using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>
/// Reads a HYPSO file's capture settings, and holds them against its cube, which another program may have cut. The file gives
/// them twice: as attributes, and as the text that the satellite sent.
/// </summary>
internal static class HypsoSettings
{
    public const string GroupPath = "metadata/capture_config";
    public const string ContradictedKind = "settings-contradict-cube";

    /// <summary>Null unless the file has them. <paramref name="shape"/> is that of the cube as captured.</summary>
    public static CaptureSettings? Read(string path, MetadataGroup root, CubeShape shape, bool isProduct, List<Warning> warnings)
    {
        if (root.Find(GroupPath) is not { } config)
        {
            return null;
        }

        OrderedDictionary<string, object> text = StoredText(config);
        if ((config.Attributes.Value("exposure") ?? text.Value("exposure")) is null)
        {
            return null;
        }

        string? satellite = Satellite(root);
        if (satellite is null)
        {
            warnings.Add("satellite-assumed", "The file does not name its satellite; HYPSO-1 is assumed.");
        }

        StatedSettings stated = new(path, config.Attributes, text), sent = new(path, text, config.Attributes);
        StatedSettings Fitting(Func<StatedSettings, string?> fault) =>
            fault(stated) is not null && fault(sent) is null ? sent : stated;
        StatedSettings rows = Fitting(account => account.RowsFault(shape.Samples));
        StatedSettings columns = Fitting(account => account.ColumnsFault(shape.Bands));
        StatedSettings timing = Fitting(account => account.ExposureFault(root));
        if (!isProduct)
        {
            Reconcile(config, text, ["row_count", "sample_div", "aoi_y"], rows == sent, warnings);
            Reconcile(config, text, ["column_count", "bin_factor", "aoi_x"], columns == sent, warnings);
            Reconcile(config, text, ["exposure"], timing == sent, warnings);
        }

        return new CaptureSettings(timing.ExposureMs, timing.LinesPerSecond)
        {
            IsHypso2 = satellite == "hypso2",
            BinFactor = columns.BinFactor,
            FirstColumn = columns.FirstColumn,
            FirstRow = rows.FirstRow(shape.Samples),
            RowsPerSample = rows.RowsPerSample,
            RowsFault = rows.RowsFault(shape.Samples)
                ?? (sent.RowsFault(shape.Samples) is null ? null : stated.CutFault("row_count", "aoi_y", "sample_div")),
            ColumnsFault = columns.ColumnsFault(shape.Bands)
                ?? (sent.ColumnsFault(shape.Bands) is null ? null : stated.CutFault("column_count", "aoi_x", "bin_factor")),
            ExposureFault = timing.ExposureFault(root),
        };
    }

    /// <summary>Once the file's own wavelengths are read: lets them settle the columns, and warns of what stays open.</summary>
    public static CubeInfo Settle(CubeInfo info, List<Warning> warnings)
    {
        if (info.Capture is not { } capture)
        {
            return info;
        }

        if (!info.HasAlteredBands && capture.ColumnsFault is not null && info.WavelengthsNm is { } ownNm
            && FirstColumnOf(capture, ownNm) is { } firstColumn)
        {
            capture = capture with { FirstColumn = firstColumn, ColumnsFault = null };
            OrderedDictionary<string, object> config = info.Metadata!.Ensure(GroupPath).Attributes;
            config["aoi_x"] = new[] { firstColumn };
            config["column_count"] = new[] { info.Shape.Bands * capture.BinFactor };
        }

        void Report(string? fault, string loss)
        {
            if (fault is not null)
            {
                warnings.Add(ContradictedKind, $"The cube {loss}: {fault}. {CaptureSettings.FaultRemedy}");
            }
        }

        bool isRaw = info.Quantity == Quantity.Counts;
        string uncalibrated = isRaw ? " or calibrated" : "";
        Report(capture.RowsFault, $"cannot be placed from telemetry{uncalibrated}");
        Report(
            isRaw || info.WavelengthsNm is null ? capture.ColumnsFault : null,
            info.WavelengthsNm is null ? $"cannot be given wavelengths{uncalibrated}" : "cannot be calibrated");
        Report(isRaw ? capture.ExposureFault : null, "cannot be calibrated");
        return info with { Capture = capture };
    }

    /// <summary>The start of the run of captured bands that lies at these wavelengths, if one does.</summary>
    private static int? FirstColumnOf(CaptureSettings capture, IReadOnlyList<double> wavelengthsNm)
    {
        // Under a third of a nominal band's spacing, so that no band can pass for its neighbour.
        double toleranceNm = capture.BinFactor / (double)Hypso.NominalBinFactor;
        int lastStart = SensorArea.SensorColumns - wavelengthsNm.Count * capture.BinFactor;
        for (int column = capture.FirstColumn; column <= lastStart; column += capture.BinFactor)
        {
            double MissNm(double centreNm, int band) =>
                Math.Abs(centreNm - Hypso.WavelengthNm(capture.IsHypso2, band, column, capture.BinFactor));
            if (wavelengthsNm.Select(MissNm).Max() < toleranceNm)
            {
                return column;
            }
        }

        return null;
    }

    /// <summary>Says where the two accounts differ, and leaves the one that was taken in the attributes, for products.</summary>
    private static void Reconcile(
        MetadataGroup config, OrderedDictionary<string, object> text, string[] names, bool takesText, List<Warning> warnings)
    {
        foreach (string name in names)
        {
            if (text.Number(name) is not { } sent)
            {
                continue;
            }

            // An attribute may be rounded to 32 bits.
            double? stated = config.Attributes.Number(name);
            if (Math.Abs(sent - (stated ?? sent)) > 1e-4 * sent)
            {
                warnings.Add(
                    "settings-differ",
                    Invariant($"The setting {name} is {stated} as an attribute and {sent} in the stored text; ")
                        + Invariant($"{(takesText ? sent : stated)} is taken."));
            }

            if (takesText || stated is null)
            {
                config.Attributes[name] = name == "exposure" ? new[] { sent } : (object)new[] { (int)sent };
            }
        }
    }

    private static OrderedDictionary<string, object> StoredText(MetadataGroup config)
    {
        var settings = new OrderedDictionary<string, object>();
        string[] texts = config.Variables.GetValueOrDefault("file")?.Read() as string[] ?? [];
        foreach (string line in texts.SelectMany(text => text.Split('\n')).Take(1000))
        {
            if (CaptureConfig.Setting(line) is var (key, value) && NumberText.TryParse(value, out double number))
            {
                settings[key] = new[] { number };
            }
        }

        return settings;
    }

    private static string? Satellite(MetadataGroup root)
    {
        foreach (string attribute in (string[])["sat_id", "satellite", "platform", "instrument"])
        {
            string text = TextColumn.KeyOf(root.Attributes.Text(attribute) ?? "");
            if (Array.Find(["hypso1", "hypso2"], name => text.Contains(name, StringComparison.Ordinal)) is { } satellite)
            {
                return satellite;
            }
        }

        return null;
    }
}

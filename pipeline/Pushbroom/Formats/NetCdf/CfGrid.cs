using System.Text.RegularExpressions;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>The grid of a cube that follows CF, as GDAL, xarray and AVIRIS write it: two axes and a grid mapping.</summary>
internal sealed partial class CfGrid(NetCdfTree tree, NetCdfVariable cube, Dimension lines, Dimension samples)
{
    private static readonly string[] SystemNames = ["crs_wkt", "spatial_ref", "esri_pe_string", "epsg_code", "crs"];

    /// <summary>Places the cube, or says why its grid does not. A cube without a grid is returned as it is.</summary>
    public CubeInfo Attach(CubeInfo info)
    {
        OrderedDictionary<string, object>? mapping = Mapping();
        (Axis? down, Axis? along) = (AxisOf(lines), AxisOf(samples));
        bool hasAxes = down is not null && along is not null;
        bool areDegrees = hasAxes && down!.IsDegrees && along!.IsDegrees;
        CoordinateSystem? stated = mapping is null ? null : SystemOf(mapping);
        if (stated is null && mapping?.Text("grid_mapping_name") is { } name and not "latitude_longitude")
        {
            return info with { WhyUnplaced = $"its grid mapping, {name}, is not known" };
        }

        CoordinateSystem? system = areDegrees && stated is not { Rule: null } ? CoordinateSystem.LatitudeLongitude : stated;
        MapFrame? recorded = MapFrame.FromGeoTransform(mapping?.Numbers("GeoTransform"));
        if (!hasAxes)
        {
            return recorded is null ? info : MapPlacing.Attach(info, recorded, system);
        }

        if (system is { Rule: null } && (down!.UnitM ?? along!.UnitM) is not null)
        {
            return info with { WhyUnplaced = "its axes are lengths, but its coordinate system is one of degrees" };
        }

        // Cutting a cube in xarray keeps the axes true and leaves the recorded transform stale, so the axes come first.
        (Axis rows, Axis columns) = (down!.In(system), along!.In(system));
        bool isTransposed = rows.IsEastward == true || columns.IsEastward == false;
        (double X, double Y) Point(double ofLine, double ofSample) => isTransposed ? (ofLine, ofSample) : (ofSample, ofLine);
        MapFrame? even = (rows.Step(recorded?.PerLine.Y), columns.Step(recorded?.PerSample.X)) is ({ } perLine, { } perSample)
            ? new MapFrame(Point(rows.Values[0], columns.Values[0]), Point(0, perSample), Point(perLine, 0))
            : null;
        if (even is { IsValid: true })
        {
            return MapPlacing.Attach(info, even.FromCentres(), system);
        }

        string reason = system is null ? MapPlacing.LocalGrid : $"its uneven grid in {system.Name} cannot be placed";
        return system is { CanPlace: true } && (long)lines.Length * samples.Length <= GridGeolocation.MostPixels / 2
            ? info with { Geolocation = Uneven(system, (line, sample) => Point(rows.Values[line], columns.Values[sample])) }
            : info with { WhyUnplaced = reason };
    }

    private static CoordinateSystem? SystemOf(OrderedDictionary<string, object> mapping)
    {
        static CoordinateSystem? Read(string text) =>
            CoordinateSystem.FromWkt(text) ?? CoordinateSystem.FromWkt(Code().Match(text).Value);

        return SystemNames.Select(name => Read(mapping.Text(name) ?? "")).FirstOrDefault(system => system is not null)
            ?? (mapping.Number("epsg_code", "epsg") is { } number ? CoordinateSystem.FromEpsg((int)number) : null)
            ?? FromParameters(mapping);
    }

    private static CoordinateSystem? FromParameters(OrderedDictionary<string, object> mapping)
    {
        if (mapping.Text("grid_mapping_name") is not { } method || method == "rotated_latitude_longitude")
        {
            return null;
        }

        List<(ProjectionTerm, double)> terms = [..
            from name in mapping.Keys
            let term = ProjectionRule.TermNamed(name)
            let value = mapping.Number(name)
            where term is not null && value is not null
            select (term.Value, value.Value)];
        if (mapping.Numbers("standard_parallel") is [_, var second])
        {
            terms.Add((ProjectionTerm.SecondParallel, second));
        }

        ProjectionRule? rule = method == "latitude_longitude" ? null : new ProjectionRule(method, terms);
        return EpsgTable.Identify(new CoordinateSystem(method, DatumOf(mapping), rule));
    }

    private static GeodeticDatum DatumOf(OrderedDictionary<string, object> mapping)
    {
        GeodeticDatum? named = mapping.Text("horizontal_datum_name", "geographic_crs_name") is { } name
            ? EpsgTable.DatumNamed(name)
            : null;
        if (named is not null || mapping.Number("semi_major_axis", "earth_radius") is not { } radiusM)
        {
            return named ?? GeodeticDatum.Wgs84;
        }

        GeodeticDatum ellipsoid = mapping.Number("inverse_flattening") is { } inverse
            ? new GeodeticDatum("unknown", radiusM, inverse)
            : GeodeticDatum.OfRadii(radiusM, mapping.Number("semi_minor_axis") ?? radiusM);
        return ellipsoid with
        {
            PrimeMeridianDeg = mapping.Number("longitude_of_prime_meridian") ?? 0,
            Shifts = DatumShift.Of(mapping.Numbers("towgs84")) is { } shift ? [shift] : [],
        };
    }

    [GeneratedRegex(@"(?<=^|init=)epsg:[0-9]+", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Code();

    /// <summary>
    /// The variable that the cube names, as <c>crs</c> or <c>crs: x y</c>; else whatever gives a coordinate system.
    /// </summary>
    private OrderedDictionary<string, object>? Mapping()
    {
        string? named = cube.Content.Attributes.Text("grid_mapping")?.Split(':')[0].Split('/')[^1].Trim();
        IEnumerable<OrderedDictionary<string, object>> others = tree.Near(cube).Where(variable => variable.Dimensions.Count < 2)
            .Select(variable => variable.Content.Attributes).Append(cube.Content.Attributes).Append(tree.Root.Attributes);
        return tree.Near(cube).FirstOrDefault(variable => variable.Name == named)?.Content.Attributes
            ?? others.FirstOrDefault(own => own.Value(["grid_mapping_name", .. SystemNames]) is not null);
    }

    /// <summary>The dimension's own variable if it says what it is; else a latitude, longitude, x or y along it.</summary>
    private Axis? AxisOf(Dimension dimension) => lines == samples ? null : tree.Near(cube)
        .Where(variable => variable.Type is not null && variable.Dimensions is [var only] && only == dimension)
        .Where(variable => AxisNames.IsEastward(variable) is not null)
        .OrderByDescending(variable => variable.Name == dimension.Name)
        .Select(variable => new Axis(variable, variable.ReadValues()))
        .FirstOrDefault() is { } axis && !IsTrack(axis.Variable, dimension) ? axis : null;

    /// <summary>
    /// A latitude and a longitude that both run along the lines are the platform's track, not the pixels' places.
    /// </summary>
    private bool IsTrack(NetCdfVariable coordinate, Dimension dimension) => coordinate.Name != dimension.Name
        && tree.Variables.Exists(other => other.Dimensions is [var only] && only == dimension
            && AxisNames.IsEastward(other) == !AxisNames.IsEastward(coordinate));

    private GridGeolocation? Uneven(CoordinateSystem system, Func<int, int, (double X, double Y)> pointOf)
    {
        double[] latitudesDeg = new double[lines.Length * samples.Length];
        double[] longitudesDeg = new double[latitudesDeg.Length];
        for (int pixel = 0; pixel < latitudesDeg.Length; pixel++)
        {
            (double x, double y) = pointOf(pixel / samples.Length, pixel % samples.Length);
            (latitudesDeg[pixel], longitudesDeg[pixel], _) = system.ToPlace(x, y) ?? new GeodeticPoint(double.NaN, double.NaN);
        }

        return new GridGeolocation(lines.Length, samples.Length, latitudesDeg, longitudesDeg) is { HasPlaces: true } grid
            ? grid
            : null;
    }

    private sealed record Axis(NetCdfVariable Variable, double[] Values)
    {
        public bool? IsEastward => AxisNames.IsEastward(Variable);

        public double? UnitM => Variable.UnitM;

        public bool IsDegrees => UnitM is null && AxisNames.IsLatitudeOrLongitude(Variable);

        /// <summary>In the unit of a projected system.</summary>
        public Axis In(CoordinateSystem? system) =>
            system is { Rule: not null } && UnitM is { } ownM && Math.Abs(ownM / system.Unit - 1) > 1e-4
            ? this with { Values = Array.ConvertAll(Values, value => value * ownM / system.Unit) }
            : this;

        /// <summary>Null unless the values are evenly spaced, but for the rounding of their type.</summary>
        public double? Step(double? ofOneValue)
        {
            double step = (Values[^1] - Values[0]) / (Values.Length - 1);
            double rounding = Variable.Type == StoredType.Float32 ? Values.Max(Math.Abs) * 1.2e-7 : 0;
            double worstMiss = Values.Index().Max(at => Math.Abs(at.Item - Values[0] - at.Index * step));
            bool isEven = Array.TrueForAll(Values, double.IsFinite) && worstMiss <= 0.01 * Math.Abs(step) + rounding;
            return Values.Length == 1 ? ofOneValue : isEven ? step : null;
        }
    }
}

using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Pushbroom.Geometry;

/// <summary>
/// A projection's formulas, between degrees (east of the origin's meridian, and north) and metres from the origin.
/// ProjNET supplies them, but for the few in <see cref="OwnProjectors"/>.
/// </summary>
internal sealed record Projector(Projector.Formula Forward, Projector.Formula Inverse)
{
    // The library misplaces the Swiss and Hungarian grids by 7 km if their azimuth is exactly east.
    private const double AlmostEastDeg = 90 - 1e-5;

    public delegate (double X, double Y) Formula(double x, double y);

    /// <summary>Null for a method that is not known, or numbers that make no projection.</summary>
    public static Projector? For(ProjectionRule rule, GeodeticDatum datum)
    {
        double originDeg = rule.OrDefault(ProjectionTerm.OriginLatitude);
        double firstDeg = rule[ProjectionTerm.FirstParallel] ?? originDeg;
        double secondDeg = rule[ProjectionTerm.SecondParallel] ?? firstDeg;
        double azimuthDeg = rule.OrDefault(ProjectionTerm.Azimuth);
        double scale = rule.OrDefault(ProjectionTerm.Scale);
        Projector? Library(string method) => FromLibrary(method, datum,
        [
            new("latitude_of_origin", originDeg), new("latitude_of_center", originDeg), new("scale_factor", scale),
            new("standard_parallel_1", firstDeg), new("standard_parallel_2", secondDeg),
            new("pseudo_standard_parallel_1", firstDeg), new("azimuth", azimuthDeg == 90 ? AlmostEastDeg : azimuthDeg),
            new("rectified_grid_angle", rule[ProjectionTerm.GridAngle] ?? azimuthDeg),
        ]);

        return rule.Method switch
        {
            "Transverse_Mercator" or "Albers_Conic_Equal_Area" or "Lambert_Azimuthal_Equal_Area" or "Oblique_Stereographic"
                or "Cassini_Soldner" or "Polyconic" or "Krovak" => Library(rule.Method),
            "Hotine_Oblique_Mercator" => Library("Oblique_Mercator"),
            "Transverse_Mercator_South_Orientated" => Library("Transverse_Mercator")?.Scaled(-1),
            "Lambert_Conformal_Conic_1SP" or "Lambert_Conformal_Conic_2SP" =>
                Library("Lambert_Conformal_Conic_2SP")?.Scaled(scale),
            "Hotine_Oblique_Mercator_Azimuth_Center" => Library("Hotine_Oblique_Mercator"),
            "Mercator_1SP" => OwnProjectors.Mercator(datum, 0).Scaled(scale),
            "Mercator_2SP" => OwnProjectors.Mercator(datum, firstDeg),
            "Popular_Visualisation_Pseudo_Mercator" => OwnProjectors.Mercator(datum with { InverseFlattening = 0 }, 0),
            "Polar_Stereographic" => OwnProjectors.PolarStereographic(datum, originDeg).Scaled(scale),
            "Cylindrical_Equal_Area" => OwnProjectors.CylindricalEqualArea(datum, firstDeg),
            "Equirectangular" =>
                OwnProjectors.Equirectangular(datum, rule.OrDefault(ProjectionTerm.FirstParallel)).CentredOn(originDeg),
            "Sinusoidal" => OwnProjectors.Sinusoidal(datum),
            _ => null,
        };
    }

    private static Projector? FromLibrary(string method, GeodeticDatum datum, ProjectionParameter[] stated)
    {
        var factory = new CoordinateSystemFactory();
        Ellipsoid ellipsoid = factory.CreateEllipsoid(
            "own", datum.RadiusM, datum.RadiusM * Math.Sqrt(1 - datum.EccentricitySquared), LinearUnit.Metre);
        GeographicCoordinateSystem geographic = factory.CreateGeographicCoordinateSystem(
            "own", AngularUnit.Degrees, factory.CreateHorizontalDatum("own", DatumType.HD_Geocentric, ellipsoid, null),
            PrimeMeridian.Greenwich, new AxisInfo("x", AxisOrientationEnum.East), new AxisInfo("y", AxisOrientationEnum.North));
        string[] zeros = ["central_meridian", "longitude_of_center", "false_easting", "false_northing"];
        IProjection projection =
            factory.CreateProjection(method, method, [.. stated, .. zeros.Select(name => new ProjectionParameter(name, 0))]);
        ProjectedCoordinateSystem projected = factory.CreateProjectedCoordinateSystem(
            "own", geographic, projection, LinearUnit.Metre, geographic.GetAxis(0), geographic.GetAxis(1));
        try
        {
            var transforms = new CoordinateTransformationFactory();
            return new Projector(
                Guarded(transforms.CreateFromCoordinateSystems(geographic, projected).MathTransform),
                Guarded(transforms.CreateFromCoordinateSystems(projected, geographic).MathTransform));
        }
        catch (Exception error) when (error is ArgumentException or System.Reflection.TargetInvocationException)
        {
            return null;
        }
    }

    /// <summary>Off its map the library throws, and not always the same type.</summary>
    private static Formula Guarded(MathTransform transform) => (x, y) =>
    {
        try
        {
            return transform.Transform(x, y);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return (double.NaN, double.NaN);
        }
    };

    private Projector Scaled(double scale) => Adjusted(scale, (0, 0));

    private Projector CentredOn(double latitudeDeg) => Adjusted(1, Forward(0, latitudeDeg));

    private Projector Adjusted(double scale, (double X, double Y) centreM) => new(
        (eastDeg, northDeg) =>
        {
            (double x, double y) = Forward(eastDeg, northDeg);
            return ((x - centreM.X) * scale, (y - centreM.Y) * scale);
        },
        (x, y) => Inverse(x / scale + centreM.X, y / scale + centreM.Y));
}

namespace Pushbroom.Geometry;

/// <summary>The numbers that define a projection, in degrees or metres.</summary>
internal enum ProjectionTerm
{
    OriginLatitude,
    OriginLongitude,
    FirstParallel,
    SecondParallel,
    Azimuth,
    GridAngle,
    Scale,
    FalseEasting,
    FalseNorthing,
}

/// <summary>
/// A projection's method and numbers, under the one set of names that WKT, ESRI, GeoTIFF and CF are brought to.
/// </summary>
internal sealed class ProjectionRule
{
    // The first spelling in each list is that of GDAL's WKT. ESRI's, EPSG's and CF's follow.
    private static readonly string[][] MethodNames =
    [
        ["Transverse_Mercator", "Gauss_Kruger", "Transverse_Mercator_Complex"],
        ["Transverse_Mercator_South_Orientated"],
        ["Lambert_Conformal_Conic_2SP", "Lambert_Conformal_Conic", "Lambert Conic Conformal (2SP)"],
        ["Lambert_Conformal_Conic_1SP", "Lambert Conic Conformal (1SP)"],
        ["Albers_Conic_Equal_Area", "Albers", "Albers Equal Area", "albers_conical_equal_area"],
        ["Lambert_Azimuthal_Equal_Area", "Lambert Azimuthal Equal Area (Spherical)"],
        [
            "Polar_Stereographic", "Stereographic_North_Pole", "Stereographic_South_Pole", "Polar Stereographic (variant A)",
            "Polar Stereographic (variant B)",
        ],
        ["Oblique_Stereographic", "Double_Stereographic"],
        ["Mercator_1SP", "Mercator", "Mercator (variant A)"],
        ["Mercator_2SP", "Mercator (variant B)"],
        ["Popular_Visualisation_Pseudo_Mercator", "Mercator_Auxiliary_Sphere"],
        ["Hotine_Oblique_Mercator", "Rectified_Skew_Orthomorphic_Natural_Origin", "Hotine Oblique Mercator (variant A)",
            "Hotine_Oblique_Mercator_Azimuth_Natural_Origin"],
        ["Hotine_Oblique_Mercator_Azimuth_Center", "Rectified_Skew_Orthomorphic_Center", "Hotine Oblique Mercator (variant B)",
            "Oblique_Mercator"],
        ["Cassini_Soldner", "Cassini"],
        ["Polyconic", "American Polyconic"],
        ["Krovak", "Krovak (North Orientated)"],
        ["Sinusoidal"],
        ["Equirectangular", "Equidistant_Cylindrical", "Plate_Carree", "Equidistant Cylindrical (Spherical)"],
        ["Cylindrical_Equal_Area", "Lambert Cylindrical Equal Area", "Lambert Cylindrical Equal Area (Spherical)", "Behrmann"],
    ];

    // In the order of ProjectionTerm.
    private static readonly string[][] TermNames =
    [
        ["latitude_of_origin", "latitude_of_center", "Latitude of natural origin", "Latitude of false origin",
            "Latitude of projection centre", "latitude_of_projection_origin"],
        ["central_meridian", "longitude_of_center", "Longitude of natural origin", "Longitude of false origin",
            "Longitude of projection centre", "Longitude of origin", "longitude_of_central_meridian",
            "longitude_of_projection_origin", "straight_vertical_longitude_from_pole"],
        ["standard_parallel_1", "Latitude of 1st standard parallel", "Latitude of standard parallel", "standard_parallel",
            "pseudo_standard_parallel_1", "Latitude of pseudo standard parallel"],
        ["standard_parallel_2", "Latitude of 2nd standard parallel"],
        ["azimuth", "Azimuth of initial line", "Azimuth at projection centre", "Co-latitude of cone axis",
            "azimuth_of_central_line"],
        ["rectified_grid_angle", "Angle from Rectified to Skew Grid", "XY_Plane_Rotation"],
        ["scale_factor", "Scale factor at natural origin", "Scale factor on initial line", "Scale factor at projection centre",
            "Scale factor on pseudo standard parallel", "scale_factor_at_central_meridian", "scale_factor_at_projection_origin"],
        ["false_easting", "Easting at false origin", "Easting at projection centre"],
        ["false_northing", "Northing at false origin", "Northing at projection centre"],
    ];

    private readonly SortedDictionary<ProjectionTerm, double> terms = [];

    /// <summary>A method that is not known keeps its name, and projects nothing.</summary>
    public ProjectionRule(string method, IEnumerable<(ProjectionTerm Term, double Value)> stated)
    {
        Method = Array.Find(MethodNames, names => IsAmong(method, names))?[0] ?? method;
        foreach ((ProjectionTerm term, double value) in stated)
        {
            terms[term] = value;
        }

        // ESRI and CF have one name for methods that EPSG tells apart, and give their numbers in other roles.
        (double? first, double? second) = (this[ProjectionTerm.FirstParallel], this[ProjectionTerm.SecondParallel]);
        bool touchesAtOrigin = second is null && (first is null || first == (this[ProjectionTerm.OriginLatitude] ?? first));
        if (Method == "Mercator_1SP" && first is not null)
        {
            Method = "Mercator_2SP";
        }
        else if (Method == "Lambert_Conformal_Conic_2SP" && touchesAtOrigin)
        {
            Method = "Lambert_Conformal_Conic_1SP";
            MoveParallelToOrigin();
        }
        else if (Method == "Polar_Stereographic")
        {
            MoveParallelToOrigin();
        }
    }

    public string Method { get; }

    public IEnumerable<(string Name, ProjectionTerm Term, double Value)> Terms =>
        terms.Select(entry => (WktName(entry.Key), entry.Key, entry.Value));

    /// <summary>Null unless it is one of UTM's.</summary>
    public (int Zone, bool IsNorth)? UtmZone
    {
        get
        {
            int zone = (int)Math.Clamp((OrDefault(ProjectionTerm.OriginLongitude) + 183) / 6, 1, 60);
            bool isNorth = OrDefault(ProjectionTerm.FalseNorthing) == 0;
            return Matches(Utm(zone, isNorth)) ? (zone, isNorth) : null;
        }
    }

    public double? this[ProjectionTerm term] => terms.TryGetValue(term, out double value) ? value : null;

    public static ProjectionRule Utm(int zone, bool isNorth) => new("Transverse_Mercator",
    [
        (ProjectionTerm.OriginLatitude, 0), (ProjectionTerm.OriginLongitude, 6 * zone - 183), (ProjectionTerm.Scale, 0.9996),
        (ProjectionTerm.FalseEasting, 5e5), (ProjectionTerm.FalseNorthing, isNorth ? 0 : 1e7),
    ]);

    public static ProjectionTerm? TermNamed(string name) =>
        Array.FindIndex(TermNames, names => IsAmong(name, names)) is >= 0 and int index ? (ProjectionTerm)index : null;

    /// <summary>Whether it puts every place where the other does.</summary>
    public bool Matches(ProjectionRule other) => Method == other.Method && Enum.GetValues<ProjectionTerm>().All(term =>
        Math.Abs(OrDefault(term) - other.OrDefault(term)) < (term >= ProjectionTerm.FalseEasting ? 1e-3 : 1e-8));

    public double OrDefault(ProjectionTerm term) => this[term] ?? (term == ProjectionTerm.Scale ? 1 : 0);

    private static bool IsAmong(string name, string[] names) => Array.Exists(names, known => WktNode.IsSameName(known, name));

    private string WktName(ProjectionTerm term) => (Method, term) switch
    {
        ("Krovak", ProjectionTerm.FirstParallel) => "pseudo_standard_parallel_1",
        _ => TermNames[(int)term][0],
    };

    private void MoveParallelToOrigin()
    {
        if (terms.Remove(ProjectionTerm.FirstParallel, out double parallelDeg))
        {
            terms[ProjectionTerm.OriginLatitude] = parallelDeg;
        }
    }
}

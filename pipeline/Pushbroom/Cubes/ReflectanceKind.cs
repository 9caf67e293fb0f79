namespace Pushbroom.Cubes;

/// <summary>Which reflectance a cube of <see cref="Quantity.Reflectance"/> holds.</summary>
internal enum ReflectanceKind
{
    /// <summary>As seen from orbit, with the air in it.</summary>
    TopOfAtmosphere,

    /// <summary>Of the ground, or of a sample in a laboratory.</summary>
    Surface,

    /// <summary>The ocean's Rrs, per steradian.</summary>
    RemoteSensing,
}

using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>Ground whose place is known: a shoreline or a picture.</summary>
internal interface IEdgeReference
{
    /// <summary>The size of its finest detail.</summary>
    double DetailM { get; }

    /// <summary>The edges that cells of a capture would show, if they lay where a geolocation says.</summary>
    EdgeField Draw(Geolocation geolocation, PixelGrid cells, EdgeScale scale);
}

/// <summary>How finely edges are drawn.</summary>
/// <param name="CellM">The side of a cell, where pixels allow it.</param>
/// <param name="ContrastReach">The cells each way whose edges one is measured against.</param>
/// <param name="MeanReach">The cells each way over which a common direction of edges is taken for texture.</param>
internal readonly record struct EdgeScale(double CellM, int ContrastReach, int MeanReach);

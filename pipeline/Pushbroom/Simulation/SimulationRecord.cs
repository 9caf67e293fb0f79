using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Simulation;

/// <summary>Marks a capture as simulated and records its truth. Products carry both on, with the rest of the metadata.</summary>
internal static class SimulationRecord
{
    public static void AddTo(MetadataGroup root, Flight flight, int scan, SimulationOptions options)
    {
        root.Attributes["simulated"] = "true";
        root.Attributes["source"] = $"Simulated by Pushbroom {ProductVersion.Text}. Nothing here was measured.";
        root.Attributes["location_description"] = "simulated scene";

        EulerAngles error = flight.KnowledgeError(scan).ToEuler();
        OrderedDictionary<string, object> truth = root.Ensure("metadata/simulation").Attributes;
        truth["mode"] = flight.Plan.Mode.Name();
        truth["seed"] = new[] { options.Seed };
        truth["cloud_cover"] = new[] { options.CloudCover };
        truth["psf_m"] = new[] { options.PsfAlongM, options.PsfAcrossM };
        truth["noise_scale"] = new[] { options.NoiseScale };
        truth["electrons_per_count"] = new[] { Detector.ElectronsPerCount };
        truth["read_noise_counts"] = new[] { Detector.ReadNoiseCounts };
        truth["knowledge_error_deg"] = new[] { error.RollDeg, error.PitchDeg, error.YawDeg };
        truth["control_error_deg"] = new[] { options.ControlErrorDeg };
        truth["settling_time_s"] = new[] { options.SettlingTimeS };
        truth["jitter_deg"] = new[] { options.JitterDeg };
        if (options.FollowsCoast)
        {
            truth["coast"] = Shoreline.Credit;
        }
    }
}

// Every number that becomes text goes through Invariant, so that results do not depend on the locale.
global using static System.FormattableString;

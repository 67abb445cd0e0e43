{ pi = atan2(0, -1); printf "area %.16e\ninertia %.16e\n", pi*$1*$2, pi*$1^3*$2/8 }

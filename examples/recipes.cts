// A recipe box.
ctsVersion@ 2

Course? starter, main, dessert

Cook> Id%, Name!, Email^
Recipe> Id%, {Cook!, Title!, ~Course, Minutes%, Tags[]

Cook+ The night shift, night@kitchen.example|night
Recipe+ [night], "Leeks, braised", starter, 35, [winter, one pot]
Recipe+ [night], Plum crumble, dessert, 50

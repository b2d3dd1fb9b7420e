// A ferry timetable, in the style of the original extension: version 1, with no version line.
Weekday? mon, tue, wed, thu, fri, sat, sun
Berth? north quay, south quay, pontoon

Port> Code, Name, ~Berth, HomeVessel~Vessel.Id
Vessel> Id%, Name, HomePort~Port.Code, Seats%, CarriesCars?, Launched#
Route> Id%, From{Port.Code, To{Port.Code, Fare$, Notes
Sailing> Id%, {Route.Id, ~Vessel.Id, Departs@, Days~Weekday[]

Route& "{From.Name} to {To.Name}"
Route.Notes.representation@ "textArea"

// A port and its vessel refer to each other. A link can name a record further down.
Port+ ASK, Askvik, north quay, [tern]|askvik
Port+ HOL, Holmøy, pontoon|holm
Vessel+ Tern, [askvik], 120, yes, 14 May 2009|tern
Vessel+ Little Auk, HOL, 24, no, 2018-03-02|auk

Route+ [askvik], [holm], €7.50, "Calls at the lighthouse on request, weather allowing"|out
Route+ [holm], [askvik], 7.50|back
Sailing+ [out], [tern], 7:15, [mon, tue, wed, thu, fri]
Sailing+ [back], [tern], 5:40 PM, [mon, tue, wed, thu, fri]
Sailing+ [out], [auk], 10:00, [sat, sun]

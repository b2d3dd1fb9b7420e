// A help desk for many organisations: tickets, service levels, articles and billing.
ctsVersion@ 2
naming@ snake_case

Plan? trial, team, enterprise
Role? agent, lead, admin
Channel? email, chat, phone, web
Priority? low, normal, high, urgent
Status? new, open, waiting, solved, closed

Stamps= CreatedAt:timestamptz!=now, UpdatedAt:timestamptz
Stamps.UpdatedAt.onUpdate@ now

// Staff
Organisation> Id:uuid, Name:text(120)!, Slug:text(40)!^, ~Plan!=trial, ...Stamps
Agent> Id%, {Organisation!, Email:text(254)!, Name!, ~Role!=agent, Active?!=true, ...Stamps
AgentProfile> {Agent, Signature, TimeZone:text(60)!=UTC, Avatar*
Team> Id%, {Organisation!, Name:text(80)!, Lead~Agent
Membership> {Team + {Agent, Since:date!=now
Shift> Id%, {Agent!, Weekday:int16!, Starts@!, Ends@!

Organisation.Slug.pattern@ ^[a-z][a-z0-9-]*$
Agent.unique@ OrganisationId, Email
Shift.Weekday.min@ 1
Shift.Weekday.max@ 7
Shift.check@ shift_in_order: Starts < Ends

// Customers
Company> Id%, {Organisation!, Name!, Domains[]
Contact> Id%, {Organisation!, ~Company, Email:text(254)!, Name, ...Stamps

Contact.unique@ OrganisationId, Email

// Tickets
ServiceLevel> Id%, {Organisation!, ~Priority!, ReplyMinutes:int32!, SolveMinutes:int32
Ticket> Id%, Requester{Contact!, Subject:text(200)!, ~Channel!, ~Priority!=normal, ~Status!=new,
  ~Team, Assignee~Agent, ~ServiceLevel, MergedInto~Ticket, ...Stamps
Message> Id%, {Ticket!, Author~Agent, Body!, Internal?!=false, SentAt:timestamptz!=now
Attachment> Id:uuid, {Message!, FileName!, Bytes%!, Checksum*
Label> Id%, {Organisation!, Name:text(40)!, Colour:text(7)
TicketLabel> {Ticket + {Label
Rating> {Ticket, Score:int16!, Comment
Event> Id%, {Ticket!, Kind:text(40)!, Details:json, At:timestamptz!=now

Ticket& "{Subject} ({Requester.Email})"
Ticket.description@ One request, from its first message until it is closed.
Ticket.index@ ticket_queue: Status, Priority desc
Message.Author.description@ Empty when the requester wrote it.
Label.Colour.pattern@ "^#[0-9a-f]{6}$"
Rating.Score.min@ 1
Rating.Score.max@ 5

// Articles
Section> Id%, {Organisation!, Parent~Section, Title!
Article> Id%, {Section!, Author~Agent, Title!, Body!, Published?!=false, ...Stamps

// Billing
Invoice> Number:text(20), ~Organisation!, Issued:date!, Paid:date
InvoiceLine> {Invoice + Position:int16, Description!, Seats:int32!=1, UnitPrice:decimal(10,2)!,
  Total:decimal(12,2)

InvoiceLine.Total.computed@ Seats * UnitPrice
InvoiceLine.UnitPrice.min@ 0

// Sample records
Organisation+ Lantern Bikes, lantern, team|lantern
Agent+ [lantern], lead@lantern.example, Support lead, lead|lead
Agent+ [lantern], desk@lantern.example, Front desk|desk
Team+ [lantern], Workshop, [lead]|workshop
Membership+ [workshop], [lead], 2025-01-06
Membership+ [workshop], [desk]
Shift+ [desk], 1, 8:30, 4:30 PM
Company+ [lantern], Harbour Couriers, [couriers.example]|couriers
Contact+ [lantern], [couriers], fleet@couriers.example, Fleet office|fleet
ServiceLevel+ [lantern], high, 60, 480|fast
Ticket+ [fleet], "Brakes squeal, even when dry", email, high, open, [workshop], [desk], [fast]|brakes
Message+ [brakes], , Three of our cargo bikes started this on Monday.
Message+ [brakes], [desk], "Bring them in tomorrow, and we will change the pads."
Label+ [lantern], warranty, #2f7d4f|warranty
TicketLabel+ [brakes], [warranty]
Event+ [brakes], assigned, "{""to"": ""Front desk"", ""rule"": 4}"
Invoice+ 2025-0001, [lantern], 2025-02-01|first
InvoiceLine+ [first], 1, "Team plan, February", 2, 19.00

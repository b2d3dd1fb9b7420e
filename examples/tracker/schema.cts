// An issue tracker that many organisations share.
ctsVersion@ 2
naming@ snake_case
extension@ citext, pg_trgm

Stamps= CreatedAt:timestamptz!=now, UpdatedAt:timestamptz!=now
Stamps.UpdatedAt.onUpdate@ now

// Core data: migrations keep these rows equal to plans.csv. If Seats is empty, the plan has no limit.
Plan> Code, Name!, Seats%, MonthlyPrice$!
Plan.records@ plans.csv
Plan.sync@ true

// Soft delete: a deleted organisation keeps its rows, but another one can use its slug.
Org> Id%, Slug:citext!, Name!, ~Plan!=free, DeletedAt:timestamptz, ...Stamps
Org.unique@ Slug where DeletedAt is null

// citext ignores letter case, so Info@ and info@ are the same address.
Account> Id%, Email:citext!, Name!, DeletedAt:timestamptz, ...Stamps
Account.unique@ Email where DeletedAt is null

Role? owner, member, guest
Member> {Org + {Account, ~Role!=member

Project> Id%, {Org!, Name!, DeletedAt:timestamptz, ...Stamps
Project.unique@ OrgId, lower(Name) where DeletedAt is null

// The foreign keys include OrgId, so a ticket cannot have a project or an assignee of another organisation.
Status? open, started, done
Ticket> Id%, {Org!, ProjectId%!, AssigneeId%, Title!, Body, ~Status!=open,
  DeletedAt:timestamptz, Search:tsvector, ...Stamps
Ticket.foreignKey@ OrgId, ProjectId references Project(OrgId, Id) on delete cascade
Ticket.foreignKey@ OrgId, AssigneeId references Member(OrgId, AccountId) on delete set null (AssigneeId)

// Full-text search, and an index for finding any part of a title.
Ticket.Search.computed@ to_tsvector('english', Title || ' ' || coalesce(Body, ''))
Ticket.index@ Search using gin
Ticket.index@ Title gin_trgm_ops using gin

| CREATE VIEW open_ticket AS
|   SELECT ticket.id, ticket.org_id, project.name AS project, title
|   FROM ticket JOIN project ON project.id = project_id JOIN org ON org.id = ticket.org_id
|   WHERE status <> 'done' AND coalesce(ticket.deleted_at, project.deleted_at, org.deleted_at) IS NULL;

// This external table gives the view its TypeScript types.
OpenTicket> -, Id%!, OrgId%!, Project!, Title!
OpenTicket.external@ true

// Sample rows, for a new database.
Org+ harbour, Harbour Works, team|harbour
Org+ orchard, Orchard Labs|orchard
Account+ admin@harbour.example, Harbour admin|admin
Account+ intern@orchard.example, Orchard intern|intern
Member+ [harbour], [admin], owner|harbourOwner
Member+ [orchard], [intern], owner|orchardOwner
Project+ [harbour], Website|website
Project+ [orchard], Sensors|sensors
Ticket+ [harbour], [website], [harbourOwner], Fix the booking form, It fails on leap days
Ticket+ [harbour], [website], , Renew the certificate, , done
Ticket+ [orchard], [sensors], [orchardOwner], Calibrate the frost alarm

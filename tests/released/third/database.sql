BEGIN TRANSACTION;
CREATE TABLE attempts (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	sheet_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	submitted_at DATETIME NOT NULL, 
	points DOUBLE NOT NULL, 
	penalty DOUBLE NOT NULL, 
	token TEXT NOT NULL, 
	answers TEXT NOT NULL, 
	results TEXT NOT NULL, problem INTEGER, spent_on TEXT DEFAULT '[]' NOT NULL, "by" TEXT DEFAULT 'student' NOT NULL, 
	CONSTRAINT attempts_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id), 
	CONSTRAINT attempts_sheet_id_number_uq UNIQUE (sheet_id, number), 
	CONSTRAINT attempts_sheet_id_token_uq UNIQUE (sheet_id, token)
);
INSERT INTO "attempts" VALUES(1,1,1,'2026-12-21 10:06:48.076885',20.0,0.0,'8c70988e646f3217080b0343c5f2ee202fd26f49c8aae21955e323a87917c09d','{"1.tau":"1/5","1.k":"1/2","3.wc":"sqrt(2)","3.pm":"38.9424","3.w180":"sqrt(10)","3.gm":"35/9","3.delay_margin":"0.480602","4.A":"[-8 -1; 25 -2]","4.poles":"-5 + 4j, -5 - 4j"}','[{"marks":{"tau":{"status":"correct","score":1.0,"message":"","read_as":"1/5","mistake":null,"undecided":false},"k":{"status":"correct","score":1.0,"message":"","read_as":"1/2","mistake":null,"undecided":false}},"worth":{"tau":2.5,"k":2.5}},{"marks":{"eigenvalues":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false},"J":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false}},"worth":{"eigenvalues":6.666666666666667,"J":3.3333333333333335}},{"marks":{"wc":{"status":"correct","score":1.0,"message":"","read_as":"sqrt(2)","mistake":null,"undecided":false},"pm":{"status":"correct","score":1.0,"message":"","read_as":"38.9424","mistake":null,"undecided":false},"w180":{"status":"correct","score":1.0,"message":"","read_as":"sqrt(10)","mistake":null,"undecided":false},"gm":{"status":"correct","score":1.0,"message":"","read_as":"35/9","mistake":null,"undecided":false},"delay_margin":{"status":"correct","score":1.0,"message":"","read_as":"0.480602","mistake":null,"undecided":false}},"worth":{"wc":1.4285714285714286,"pm":2.857142857142857,"w180":1.4285714285714286,"gm":2.857142857142857,"delay_margin":1.4285714285714286}},{"marks":{"A":{"status":"correct","score":1.0,"message":"","read_as":"[-8 -1; 25 -2]","mistake":null,"undecided":false},"poles":{"status":"correct","score":1.0,"message":"","read_as":"-5 + 4j, -5 - 4j","mistake":null,"undecided":false}},"worth":{"A":2.5,"poles":2.5}},{"marks":{"S1":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false},"S2":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false},"S3":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false},"S4":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false},"S5":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false}},"worth":{"S1":1.0,"S2":1.0,"S3":1.0,"S4":1.0,"S5":1.0}}]',NULL,'[]','student');
INSERT INTO "attempts" VALUES(2,2,1,'2026-12-21 10:06:48.240154',28.0,0.0,'2744c9cfb1040f9f4446c921a4932e999a3bff28e5ec6c39eb2a5ed10e599585','{"1.tau":"1/4","1.k":"1/4","2.eigenvalues":"4, 1","2.J":"[4 0; 0 1]","3.wc":"3*sqrt(7)","3.pm":"41.4096","3.w180":"none","3.gm":"none","3.delay_margin":"0.0910560","5.S1":"no","5.S2":"yes","5.S3":"no","5.S4":"yes","5.S5":"no"}','[{"marks":{"tau":{"status":"correct","score":1.0,"message":"","read_as":"1/4","mistake":null,"undecided":false},"k":{"status":"correct","score":1.0,"message":"","read_as":"1/4","mistake":null,"undecided":false}},"worth":{"tau":2.5,"k":2.5}},{"marks":{"eigenvalues":{"status":"correct","score":1.0,"message":"","read_as":"4, 1","mistake":null,"undecided":false},"J":{"status":"correct","score":1.0,"message":"","read_as":"[4 0; 0 1]","mistake":null,"undecided":false}},"worth":{"eigenvalues":6.666666666666667,"J":3.3333333333333335}},{"marks":{"wc":{"status":"correct","score":1.0,"message":"","read_as":"3*sqrt(7)","mistake":null,"undecided":false},"pm":{"status":"correct","score":1.0,"message":"","read_as":"41.4096","mistake":null,"undecided":false},"w180":{"status":"correct","score":1.0,"message":"","read_as":"none","mistake":null,"undecided":false},"gm":{"status":"correct","score":1.0,"message":"","read_as":"none","mistake":null,"undecided":false},"delay_margin":{"status":"correct","score":1.0,"message":"","read_as":"0.0910560","mistake":null,"undecided":false}},"worth":{"wc":1.4285714285714286,"pm":2.857142857142857,"w180":1.4285714285714286,"gm":2.857142857142857,"delay_margin":1.4285714285714286}},{"marks":{"A":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false},"poles":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false}},"worth":{"A":2.5,"poles":2.5}},{"marks":{"S1":{"status":"incorrect","score":0.0,"message":"Does your counterexample meet every hypothesis?","read_as":"no","mistake":"hypothesis overlooked","undecided":false},"S2":{"status":"correct","score":0.75,"message":"This is right, but each wrong answer in this problem cancels a right one.","read_as":"yes","mistake":null,"undecided":false},"S3":{"status":"correct","score":0.75,"message":"This is right, but each wrong answer in this problem cancels a right one.","read_as":"no","mistake":null,"undecided":false},"S4":{"status":"correct","score":0.75,"message":"This is right, but each wrong answer in this problem cancels a right one.","read_as":"yes","mistake":null,"undecided":false},"S5":{"status":"correct","score":0.75,"message":"This is right, but each wrong answer in this problem cancels a right one.","read_as":"no","mistake":null,"undecided":false}},"worth":{"S1":1.0,"S2":1.0,"S3":1.0,"S4":1.0,"S5":1.0}}]',NULL,'[]','student');
CREATE TABLE draft_history (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	sheet_id INTEGER NOT NULL, 
	label TEXT NOT NULL, 
	text TEXT NOT NULL, 
	saved_at DATETIME, 
	CONSTRAINT draft_history_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id) ON DELETE CASCADE
);
INSERT INTO "draft_history" VALUES(1,1,'1.k','1/2','2026-12-21 10:06:48.076885');
INSERT INTO "draft_history" VALUES(2,1,'1.tau','1/5','2026-12-21 10:06:48.076885');
INSERT INTO "draft_history" VALUES(3,1,'3.delay_margin','0.480602','2026-12-21 10:06:48.076885');
INSERT INTO "draft_history" VALUES(4,1,'3.gm','35/9','2026-12-21 10:06:48.076885');
INSERT INTO "draft_history" VALUES(5,1,'3.pm','38.9424','2026-12-21 10:06:48.076885');
INSERT INTO "draft_history" VALUES(6,1,'3.w180','sqrt(10)','2026-12-21 10:06:48.076885');
INSERT INTO "draft_history" VALUES(7,1,'3.wc','sqrt(2)','2026-12-21 10:06:48.076885');
INSERT INTO "draft_history" VALUES(8,1,'4.A','[-8 -1; 25 -2]','2026-12-21 10:06:48.076885');
INSERT INTO "draft_history" VALUES(9,1,'4.poles','-5 + 4j, -5 - 4j','2026-12-21 10:06:48.076885');
INSERT INTO "draft_history" VALUES(10,2,'1.k','1/4','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(11,2,'1.tau','1/4','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(12,2,'2.J','[4 0; 0 1]','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(13,2,'2.eigenvalues','4, 1','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(14,2,'3.delay_margin','0.0910560','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(15,2,'3.gm','none','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(16,2,'3.pm','41.4096','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(17,2,'3.w180','none','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(18,2,'3.wc','3*sqrt(7)','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(19,2,'5.S1','no','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(20,2,'5.S2','yes','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(21,2,'5.S3','no','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(22,2,'5.S4','yes','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(23,2,'5.S5','no','2026-12-21 10:06:48.240154');
INSERT INTO "draft_history" VALUES(24,5,'2.eigenvalues','17, 23','2026-12-21 10:06:48.889769');
CREATE TABLE drafts (
	sheet_id INTEGER NOT NULL, 
	label TEXT NOT NULL, 
	text TEXT NOT NULL, 
	CONSTRAINT drafts_pk PRIMARY KEY (sheet_id, label), 
	CONSTRAINT drafts_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id)
);
INSERT INTO "drafts" VALUES(1,'1.k','1/2');
INSERT INTO "drafts" VALUES(1,'1.tau','1/5');
INSERT INTO "drafts" VALUES(1,'3.delay_margin','0.480602');
INSERT INTO "drafts" VALUES(1,'3.gm','35/9');
INSERT INTO "drafts" VALUES(1,'3.pm','38.9424');
INSERT INTO "drafts" VALUES(1,'3.w180','sqrt(10)');
INSERT INTO "drafts" VALUES(1,'3.wc','sqrt(2)');
INSERT INTO "drafts" VALUES(1,'4.A','[-8 -1; 25 -2]');
INSERT INTO "drafts" VALUES(1,'4.poles','-5 + 4j, -5 - 4j');
INSERT INTO "drafts" VALUES(2,'1.k','1/4');
INSERT INTO "drafts" VALUES(2,'1.tau','1/4');
INSERT INTO "drafts" VALUES(2,'2.J','[4 0; 0 1]');
INSERT INTO "drafts" VALUES(2,'2.eigenvalues','4, 1');
INSERT INTO "drafts" VALUES(2,'3.delay_margin','0.0910560');
INSERT INTO "drafts" VALUES(2,'3.gm','none');
INSERT INTO "drafts" VALUES(2,'3.pm','41.4096');
INSERT INTO "drafts" VALUES(2,'3.w180','none');
INSERT INTO "drafts" VALUES(2,'3.wc','3*sqrt(7)');
INSERT INTO "drafts" VALUES(2,'5.S1','no');
INSERT INTO "drafts" VALUES(2,'5.S2','yes');
INSERT INTO "drafts" VALUES(2,'5.S3','no');
INSERT INTO "drafts" VALUES(2,'5.S4','yes');
INSERT INTO "drafts" VALUES(2,'5.S5','no');
INSERT INTO "drafts" VALUES(5,'2.eigenvalues','17, 23');
CREATE TABLE eigensheet_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT eigensheet_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "eigensheet_version" VALUES('0008');
CREATE TABLE foreseen (
	family TEXT NOT NULL, 
	draw TEXT NOT NULL, 
	problem TEXT NOT NULL, 
	CONSTRAINT foreseen_pk PRIMARY KEY (family, draw)
);
CREATE TABLE groups (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	platform_id INTEGER, 
	identity TEXT NOT NULL, 
	title TEXT NOT NULL, 
	deployment_id TEXT NOT NULL, 
	context_id TEXT NOT NULL, 
	roster_url TEXT NOT NULL, disconnected BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT groups_platform_id_fk FOREIGN KEY(platform_id) REFERENCES platforms (id), 
	CONSTRAINT groups_identity_uq UNIQUE (identity)
);
INSERT INTO "groups" VALUES(1,NULL,'local','Roster','','','',0);
CREATE TABLE invitations (
	code TEXT NOT NULL, 
	expires DATETIME NOT NULL, 
	CONSTRAINT invitations_pk PRIMARY KEY (code)
);
CREATE TABLE links (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	group_id INTEGER NOT NULL, 
	assignment_id TEXT NOT NULL, 
	resource_link_id TEXT NOT NULL, 
	lineitem_url TEXT NOT NULL, 
	CONSTRAINT links_group_id_fk FOREIGN KEY(group_id) REFERENCES groups (id), 
	CONSTRAINT links_group_id_assignment_id_resource_link_id_uq UNIQUE (group_id, assignment_id, resource_link_id)
);
CREATE TABLE logins (
	platform_id INTEGER NOT NULL, 
	state TEXT NOT NULL, 
	nonce TEXT NOT NULL, 
	binding TEXT NOT NULL, 
	expires DATETIME NOT NULL, 
	CONSTRAINT logins_pk PRIMARY KEY (state), 
	CONSTRAINT logins_platform_id_fk FOREIGN KEY(platform_id) REFERENCES platforms (id)
);
CREATE TABLE old_marks (
	sheet_id INTEGER NOT NULL, 
	label TEXT NOT NULL, 
	CONSTRAINT old_marks_pk PRIMARY KEY (sheet_id, label), 
	CONSTRAINT old_marks_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id) ON DELETE CASCADE
);
CREATE TABLE overrides (
	sheet_id INTEGER NOT NULL, 
	label TEXT NOT NULL, 
	comment TEXT NOT NULL, 
	points DOUBLE, 
	after_attempt INTEGER NOT NULL, excused BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT overrides_pk PRIMARY KEY (sheet_id, label), 
	CONSTRAINT overrides_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id)
);
INSERT INTO "overrides" VALUES(2,'4.A','Shown in class',1.5,1,0);
INSERT INTO "overrides" VALUES(3,'total','',NULL,0,1);
CREATE TABLE owners (
	assignment_id TEXT NOT NULL, 
	group_id INTEGER NOT NULL, 
	CONSTRAINT owners_pk PRIMARY KEY (assignment_id), 
	CONSTRAINT owners_group_id_fk FOREIGN KEY(group_id) REFERENCES groups (id)
);
CREATE TABLE passbacks (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	sheet_id INTEGER NOT NULL, 
	lineitem_url TEXT NOT NULL, 
	state TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	tries INTEGER NOT NULL, 
	lease INTEGER NOT NULL, 
	next_try DATETIME, 
	last_timestamp DATETIME, 
	leased_until DATETIME, 
	CONSTRAINT passbacks_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id), 
	CONSTRAINT passbacks_sheet_id_lineitem_url_uq UNIQUE (sheet_id, lineitem_url)
);
CREATE TABLE people (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	group_id INTEGER NOT NULL, 
	subject TEXT NOT NULL, 
	student_id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	email TEXT NOT NULL, 
	role TEXT NOT NULL, 
	aliases TEXT NOT NULL, 
	active BOOLEAN NOT NULL, revocations INTEGER DEFAULT '0' NOT NULL, 
	CONSTRAINT people_group_id_fk FOREIGN KEY(group_id) REFERENCES groups (id), 
	CONSTRAINT people_group_id_subject_uq UNIQUE (group_id, subject)
);
INSERT INTO "people" VALUES(1,1,'instructor','(instructor)','Instructor','','instructor','[]',1,0);
INSERT INTO "people" VALUES(2,1,'student s001','s001','Ada Sample','ada@example.edu','student','[]',1,0);
INSERT INTO "people" VALUES(3,1,'student s002','s002','Bjørn Sample','bjorn@example.edu','student','[]',1,0);
INSERT INTO "people" VALUES(4,1,'student s003','s003','Chen Sample','chen@example.edu','student','[]',1,0);
INSERT INTO "people" VALUES(5,1,'student s004','s004','Dara Sample','dara@example.edu','student','[]',1,0);
INSERT INTO "people" VALUES(6,1,'student s005','s005','Emil Sample','emil@example.edu','student','[]',1,0);
CREATE TABLE platforms (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	name TEXT NOT NULL, 
	issuer TEXT NOT NULL, 
	client_id TEXT NOT NULL, 
	auth_url TEXT NOT NULL, 
	token_url TEXT NOT NULL, 
	jwks_url TEXT NOT NULL, 
	token_audience TEXT NOT NULL, 
	deployments TEXT NOT NULL, removed BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT platforms_issuer_client_id_uq UNIQUE (issuer, client_id)
);
CREATE TABLE practised (
	person_id INTEGER NOT NULL, 
	family TEXT NOT NULL, 
	problem TEXT NOT NULL, 
	unaided BOOLEAN NOT NULL, 
	CONSTRAINT practised_pk PRIMARY KEY (person_id, family, problem), 
	CONSTRAINT practised_person_id_fk FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE
);
CREATE TABLE scores (
	sheet_id INTEGER NOT NULL, 
	points DOUBLE NOT NULL, 
	max_points DOUBLE NOT NULL, 
	pending_manual BOOLEAN NOT NULL, 
	submitted_at DATETIME NOT NULL, 
	CONSTRAINT scores_pk PRIMARY KEY (sheet_id), 
	CONSTRAINT scores_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id)
);
INSERT INTO "scores" VALUES(1,20.0,35.0,0,'2026-12-21 10:06:48.076885');
INSERT INTO "scores" VALUES(2,29.5,35.0,0,'2026-12-21 10:06:48.240154');
CREATE TABLE settings (
	name TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT settings_pk PRIMARY KEY (name)
);
INSERT INTO "settings" VALUES('session-key','ec5648bf62f601bd3a841c1b2fc4265e92ca2f1e7d7b810c7583cf746a7944c8');
INSERT INTO "settings" VALUES('deadlines-since','2026-12-21T10:06:45.780656+00:00');
INSERT INTO "settings" VALUES('term','Sample term');
INSERT INTO "settings" VALUES('last-good-assignments','{"demo": ["demo.toml", "title = \"Sample homework\"\ndue = 2030-09-16\nlate_penalty = 0.1\n\n[[problem]]\nfamily = \"tank\"\npoints = 5\n\n[[problem]]\nfamily = \"jordan-form\"\nlevel = 1\nask = [\"eigenvalues\", \"J\"]\n\n[[problem]]\nfamily = \"margins\"\nlevel = 1\n\n[[problem]]\nfamily = \"dc-motor\"\nask = [\"A\", \"poles\"]\npoints = 5\n\n[[problem]]\nfamily = \"concepts\"\npoints = 5\n"], "exam": ["exam.toml", "title = \"Sample exam\"\nlayout = \"exam\"\n\n[[problem]]\nfamily = \"root-locus\"\nlevel = 1\n\n[[problem]]\nfamily = \"routh\"\nlevel = 1\n\n[[problem]]\nfamily = \"linear-equations\"\nlevel = 1\n"]}');
INSERT INTO "settings" VALUES('marking of demo','e1a7a0ccc0124df8');
CREATE TABLE settled (
	sheet_id INTEGER NOT NULL, 
	deadline DATETIME NOT NULL, 
	CONSTRAINT settled_pk PRIMARY KEY (sheet_id), 
	CONSTRAINT settled_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id) ON DELETE CASCADE
);
CREATE TABLE sheets (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id INTEGER NOT NULL, 
	assignment_id TEXT NOT NULL, 
	variant TEXT NOT NULL, 
	attempts_used INTEGER NOT NULL, 
	extra_attempts INTEGER NOT NULL, 
	extended_due DATETIME, spared TEXT DEFAULT '{}' NOT NULL, 
	CONSTRAINT sheets_person_id_fk FOREIGN KEY(person_id) REFERENCES people (id), 
	CONSTRAINT sheets_person_id_assignment_id_uq UNIQUE (person_id, assignment_id)
);
INSERT INTO "sheets" VALUES(1,2,'demo','{"id":"s001","code":"4MJT9-99XS6","student":{"id":"s001","name":"Ada Sample","email":"ada@example.edu","aliases":[],"group":""},"problems":[{"slot":"tank#1","family":"tank","version":1,"case":"fast","givens":{"a":"5","b":"10"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":2.75,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"jordan-form#1","family":"jordan-form","version":1,"case":"defective","givens":{"A":"[[-6, -1], [1, -4]]","B":"[[-1], [-2]]","C":"[[2, 2]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":54.75,"space":null,"level":1,"in_decimals":false,"selection":{"ask":["J","eigenvalues"],"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"margins#1","family":"margins","version":1,"case":"finite-margins","givens":{"L":"18/(s**3 + 7*s**2 + 10*s)"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":52.5,"space":null,"level":1,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"dc-motor#1","family":"dc-motor","version":1,"case":"underdamped","givens":{"L":"1/5","k":"1/5","R":"8/5","J":"1/125","b":"2/125","u0":"6","offset_order":"[3, 4, 2, 1]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":30.75,"space":null,"level":2,"in_decimals":false,"selection":{"ask":["A","poles"],"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"concepts#1","family":"concepts","version":1,"case":"state-space","givens":{"statements":"[lyapunov_semidefinite_b, realizations_proper_a, linear_algebra_powers_b, modelling_coordinates_a, feedback_unique_a]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":20,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false}],"resit_of":"","former_ids":[]}',1,0,NULL,'{}');
INSERT INTO "sheets" VALUES(2,4,'demo','{"id":"s003","code":"2RXFS-0WFB8","student":{"id":"s003","name":"Chen Sample","email":"chen@example.edu","aliases":[],"group":""},"problems":[{"slot":"tank#1","family":"tank","version":1,"case":"fast","givens":{"a":"4","b":"16"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":3.0,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"jordan-form#1","family":"jordan-form","version":1,"case":"diagonalizable","givens":{"A":"[[7, -3], [6, -2]]","B":"[[1], [-1]]","C":"[[-2, 2]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":69.5,"space":null,"level":1,"in_decimals":false,"selection":{"ask":["J","eigenvalues"],"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"margins#1","family":"margins","version":1,"case":"infinite-gain-margin","givens":{"L":"84/(s**2 + 7*s)"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":31.0,"space":null,"level":1,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"dc-motor#1","family":"dc-motor","version":1,"case":"underdamped","givens":{"L":"1/5","k":"2/5","R":"1","J":"4/25","b":"12/25","u0":"12","offset_order":"[3, 1, 2, 4]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":25.0,"space":null,"level":2,"in_decimals":false,"selection":{"ask":["A","poles"],"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"concepts#1","family":"concepts","version":1,"case":"state-space","givens":{"statements":"[lyapunov_norm_b, observers_injection_b, linear_algebra_diagonalizable_a, observability_silent_b, realizations_proper_a]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":20,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false}],"resit_of":"","former_ids":[]}',1,0,NULL,'{}');
INSERT INTO "sheets" VALUES(3,6,'demo','{"id":"s005","code":"3WG1K-Z33NF","student":{"id":"s005","name":"Emil Sample","email":"emil@example.edu","aliases":[],"group":""},"problems":[{"slot":"tank#1","family":"tank","version":1,"case":"slow","givens":{"a":"2","b":"10"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":2.75,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"jordan-form#1","family":"jordan-form","version":1,"case":"diagonalizable","givens":{"A":"[[-9, -8], [4, 3]]","B":"[[-1], [1]]","C":"[[1, 1]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":71.75,"space":null,"level":1,"in_decimals":false,"selection":{"ask":["J","eigenvalues"],"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"margins#1","family":"margins","version":1,"case":"delay","givens":{"L":"(8*exp(-s/10))/(s + 1)"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":44.0,"space":null,"level":1,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"dc-motor#1","family":"dc-motor","version":1,"case":"critically-damped","givens":{"L":"1/10","k":"1/5","R":"7/5","J":"2/125","b":"8/125","u0":"12","offset_order":"[3, 4, 2, 1]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":31.0,"space":null,"level":2,"in_decimals":false,"selection":{"ask":["A","poles"],"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"concepts#1","family":"concepts","version":1,"case":"mixed","givens":{"statements":"[response_product_b, nyquist_crossover_a, optimal_filter_b, modelling_coordinates_a, linear_algebra_similar_b]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":20,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false}],"resit_of":"","former_ids":[]}',0,0,NULL,'{}');
INSERT INTO "sheets" VALUES(4,5,'demo','{"id":"s004","code":"WMYXG-5QVC1","student":{"id":"s004","name":"Dara Sample","email":"dara@example.edu","aliases":[],"group":""},"problems":[{"slot":"tank#1","family":"tank","version":1,"case":"fast","givens":{"a":"5","b":"25"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":3.0,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"jordan-form#1","family":"jordan-form","version":1,"case":"diagonalizable","givens":{"A":"[[-6, -4], [2, 0]]","B":"[[2], [-2]]","C":"[[2, -1]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":70.75,"space":null,"level":1,"in_decimals":false,"selection":{"ask":["J","eigenvalues"],"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"margins#1","family":"margins","version":1,"case":"axis-poles","givens":{"L":"(3*s + 15)/(s**2 + 15)"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":30.0,"space":null,"level":1,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"dc-motor#1","family":"dc-motor","version":1,"case":"underdamped","givens":{"L":"1/2","k":"2/5","R":"4","J":"8/625","b":"16/625","u0":"6","offset_order":"[1, 3, 2, 4]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":33.25,"space":null,"level":2,"in_decimals":false,"selection":{"ask":["A","poles"],"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"concepts#1","family":"concepts","version":1,"case":"classical","givens":{"statements":"[poles_zeros_bounded_b, steady_state_ramp_a, compensators_reset_a, nyquist_unstable_b, frequency_response_mirror_a]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":20,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false}],"resit_of":"","former_ids":[]}',0,0,'2030-09-20 12:00:00.000000','{}');
INSERT INTO "sheets" VALUES(5,3,'demo','{"id":"s002","code":"1YRH8-NX845","student":{"id":"s002","name":"Bj\u00f8rn Sample","email":"bjorn@example.edu","aliases":[],"group":""},"problems":[{"slot":"tank#1","family":"tank","version":1,"case":"fast","givens":{"a":"4","b":"20"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":3.0,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"jordan-form#1","family":"jordan-form","version":1,"case":"diagonalizable","givens":{"A":"[[-5, -1], [2, -2]]","B":"[[2], [-1]]","C":"[[2, -2]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":69.25,"space":null,"level":1,"in_decimals":false,"selection":{"ask":["J","eigenvalues"],"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"margins#1","family":"margins","version":1,"case":"several-crossovers","givens":{"L":"3/(s**2 + s + 7)"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":33.25,"space":null,"level":1,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"dc-motor#1","family":"dc-motor","version":1,"case":"overdamped","givens":{"L":"1/2","k":"1/2","R":"7","J":"1/32","b":"1/8","u0":"6","offset_order":"[4, 1, 2, 3]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":25.0,"space":null,"level":2,"in_decimals":false,"selection":{"ask":["A","poles"],"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false},{"slot":"concepts#1","family":"concepts","version":1,"case":"mixed","givens":{"statements":"[root_locus_real_a, time_varying_pointwise_a, observers_separation_b, frequency_response_delay_a, controllability_diagonal_a]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":20,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]},"dropped":false,"excused":false}],"resit_of":"","former_ids":[]}',0,0,NULL,'{}');
CREATE INDEX logins_expires_ix ON logins (expires);
CREATE INDEX passbacks_state_ix ON passbacks (state);
CREATE INDEX draft_history_field_ix ON draft_history (sheet_id, label);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('draft_history',24);
INSERT INTO "sqlite_sequence" VALUES('groups',1);
INSERT INTO "sqlite_sequence" VALUES('people',6);
INSERT INTO "sqlite_sequence" VALUES('sheets',5);
INSERT INTO "sqlite_sequence" VALUES('attempts',2);
COMMIT;
